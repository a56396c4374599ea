import type { Entry, LocalStore } from '../store/local-store';
import { decodeJson, encodeJson, HELD, unlessDamaged } from '../store/sealed-store';
import { runOf, type Edit } from './edit';
import { baseNameOf, OUTBOX, type Batch } from './outbox';

/** One vault's share of a batch, kept out of the outbox until the server lists these vaults. */
interface HeldBatch extends Omit<Batch, 'name'> {
  until: string[];
}

function byVault(edits: Edit[]): Map<string, [Edit, ...Edit[]]> {
  const shares = new Map<string, [Edit, ...Edit[]]>();
  for (const edit of edits) {
    const share = shares.get(edit.vaultId);
    if (share) share.push(edit);
    else shares.set(edit.vaultId, [edit]);
  }
  return shares;
}

/**
 * Takes the edits of hidden vaults out of the stored outbox, and those that must wait for them: the original of a moved
 * item stays out of the trash while its copy is held. A share's name starts with its batch's, so it keeps its place and
 * is still waited for. Says whether it took any.
 */
export async function holdEdits(
  store: LocalStore,
  batches: readonly Batch[],
  isHidden: (vaultId: string) => boolean,
): Promise<boolean> {
  const hiddenIn = new Map(batches.map(({ name, edits }) => [name, [...byVault(edits).keys()].filter(isHidden)]));
  let took = false;
  // Last first, so that a crash never leaves a batch in the outbox without one that it waits for.
  for (const { name, after, edits } of batches.toReversed()) {
    const awaited = [...hiddenIn].flatMap(([other, ids]) => (after.some((one) => other.startsWith(one)) ? ids : []));
    if (awaited.length === 0 && hiddenIn.get(name)?.length === 0) continue;
    const shares = Array.from(byVault(edits), ([vaultId, share]): Entry => {
      const until = [...new Set(isHidden(vaultId) ? [...awaited, vaultId] : awaited)];
      const own = `${baseNameOf(name)}-${runOf(share[0]).index}`;
      if (until.length === 0) return [own, encodeJson({ after, edits: share })];
      return [HELD + own, encodeJson({ after, edits: share, until } satisfies HeldBatch)];
    });
    await store.put(shares);
    await store.remove([name]);
    took = true;
  }
  return took;
}

/** Says whether it put any back. What is damaged stays where it is. */
export async function releaseEdits(store: LocalStore, listed: ReadonlySet<string>): Promise<boolean> {
  let released = false;
  for (const name of await store.list(HELD + OUTBOX)) {
    const bytes = await store.get(name).catch(unlessDamaged);
    if (!bytes) continue;
    const { until, ...batch } = decodeJson<HeldBatch>(bytes);
    if (!until.every((vaultId) => listed.has(vaultId))) continue;
    await store.put([[name.slice(HELD.length), encodeJson(batch)]]);
    await store.remove([name]);
    released = true;
  }
  return released;
}
