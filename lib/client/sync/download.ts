import { equalBytes } from '@/lib/crypto/bytes';
import { fromBase64 } from '@/lib/crypto/encoding';
import type { ResponseOf } from '@/lib/protocol/api/endpoint';
import { syncApi } from '@/lib/protocol/api/sync';
import { leafId, leafVersion, type Leaf } from '@/lib/protocol/leaf';
import { readFrames, type RecordFrame } from '@/lib/protocol/record-frames';
import type { SignedStatement } from '@/lib/protocol/statement';
import type { TreeChange } from '@/lib/protocol/tree';
import { tampered } from './alarms';
import type { SyncContext } from './context';
import { openFrame } from './open-frame';
import type { Opened, Replica } from './replica';
import type { VaultAccess } from './vault-access';

/** Not verified until `tree.root` is found in a valid head. */
export interface Download {
  head: SignedStatement;
  records: Map<string, Opened>;
  tree: TreeChange;
  /** Some record's version did not rise. */
  stale: boolean;
}

type Page = ResponseOf<typeof syncApi.pull>;

function framesOf(page: Page): RecordFrame[] {
  try {
    return readFrames(fromBase64(page.records));
  } catch {
    throw tampered('The records are garbled.');
  }
}

/** Fetches what was written after the replica's head. Null if the log changed meanwhile, and with it perhaps the keys. */
export async function download(
  { connection }: SyncContext,
  replica: Replica,
  access: VaultAccess,
  onRecords: (count: number) => void,
): Promise<Download | null> {
  const fetchPage = (cursor?: string): Promise<Page> => {
    const page = connection.call(syncApi.pull, {
      params: { id: replica.id },
      query: { after: replica.head.length, cursor },
    });
    // It is awaited only after the page before it is opened, or never.
    page.catch(() => undefined);
    return page;
  };
  const leaves = new Map<string, Leaf>();
  const records = new Map<string, Opened>();
  const cursors = new Set<string>();
  let stale = false;
  for (let coming = fetchPage(); ;) {
    const page = await coming;
    if (page.log_length !== access.membership.tip.length) return null;
    if (page.next_cursor !== null) coming = fetchPage(page.next_cursor);
    const frames = framesOf(page);
    const ids = frames.map(({ leaf }) => leafId(leaf));
    const [opened] = await Promise.all([
      Promise.all(frames.map((frame, index) => openFrame(access, ids[index] as string, frame))),
      replica.tree.load(ids),
    ]);
    frames.forEach(({ leaf }, index) => {
      const id = ids[index] as string;
      const before = leaves.get(id) ?? replica.tree.loadedLeaf(id);
      if (before && equalBytes(before, leaf)) return;
      stale ||= before !== undefined && leafVersion(leaf) <= leafVersion(before);
      leaves.set(id, leaf.slice());
      records.set(id, opened[index] as Opened);
    });
    onRecords(frames.length);
    if (page.next_cursor === null) {
      if (!page.head) throw tampered('The server sent no signature.');
      return { head: page.head, records, tree: await replica.tree.with(leaves.values()), stale };
    }
    // Otherwise a server could keep the device paging for ever.
    if (frames.length === 0 || cursors.has(page.next_cursor)) throw tampered('The server sends the same page again.');
    cursors.add(page.next_cursor);
  }
}
