/** What one browser's tabs tell each other. */
export type TabMessage =
  | { kind: 'stored' | 'locked' | 'signed-out' | 'active' | 'who-is-unlocked' }
  /** From the tab that holds the live connection, when the server comes or goes. */
  | { kind: 'reach'; reach: string }
  /** The browser's store now belongs to the account with this namespace. */
  | { kind: 'opened'; namespace: string }
  /** The ticket opens only with the key that the server holds for this sign-in. */
  | { kind: 'unlocked'; ticket: string };

/** The line to the browser's other tabs. While it is left, nothing is told or heard. */
export class Tabs {
  #channel: BroadcastChannel | undefined;

  constructor(private readonly hear: (message: TabMessage) => void) {
    this.join();
  }

  join(): void {
    this.#channel ??= new BroadcastChannel('strongroom');
    this.#channel.onmessage = (event: MessageEvent<TabMessage>) => this.hear(event.data);
  }

  leave(): void {
    this.#channel?.close();
    this.#channel = undefined;
  }

  tell(message: TabMessage): void {
    this.#channel?.postMessage(message);
  }
}
