import type { Session } from '@/lib/client/account/session';

/** Takes in what another tab has stored. It may have repaired a vault, or be closed before it sends its edits. */
export async function takeInStored({ documents, sync }: Session): Promise<void> {
  const unread = await documents.reload().catch(() => true);
  const { problems, state, waiting } = sync.status();
  if (unread || problems.some(({ kind }) => kind === 'diverged' || kind === 'tampered')) await sync.run();
  else if (state === 'saved' && waiting > 0) await sync.run({ pull: false });
}

/** Tabs whose summaries differ have not heard the same from the server. */
export function reachOf({ sync }: Session): string {
  const { state, problems } = sync.status();
  return [state, ...problems.filter(({ kind }) => kind === 'diverged').map(({ vaultId }) => vaultId)].join(' ');
}
