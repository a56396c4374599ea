import type { SyncStatus } from '@/lib/client/sync/status';

/** What one browser's tabs tell each other. */
export type TabMessage =
  | { kind: 'stored' | 'locked' | 'signed-out' | 'active' | 'who-is-unlocked' }
  /** From the tab that holds the live connection, when the server comes or goes. */
  | { kind: 'reach'; state: SyncStatus['state'] }
  /** The ticket opens only with the key that the server holds for this sign-in. */
  | { kind: 'unlocked'; ticket: string };

export function joinTabs(hear: (message: TabMessage) => void): (message: TabMessage) => void {
  const channel = new BroadcastChannel('strongroom');
  channel.onmessage = (event: MessageEvent<TabMessage>) => hear(event.data);
  return (message) => channel.postMessage(message);
}
