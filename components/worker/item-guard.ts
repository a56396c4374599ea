import { confirmPresence } from '@/lib/client/account/confirm';
import type { Session } from '@/lib/client/account/session';
import type { ItemRef } from '@/lib/client/view/types';
import type { Item } from '@/lib/items/item';

/** Asks for the PIN or the master password on an item that is so marked. That opens it until another is looked at. */
export class ItemGuard {
  #open: string | undefined;

  constructor(
    private readonly session: Session,
    private readonly onOpen: () => void,
  ) {}

  isClosed({ vaultId, id }: ItemRef): boolean {
    return (this.session.documents.get(vaultId, id) as Item | undefined)?.guarded === true && this.#open !== id;
  }

  lookAt({ id }: ItemRef): void {
    if (this.#open !== id) this.#open = undefined;
  }

  async pass(ref: ItemRef): Promise<void> {
    if (this.isClosed(ref)) await this.open(ref.id);
  }

  /** Asks whatever the stored item says. A new item's draft has no id. */
  async open(id: string | undefined): Promise<void> {
    await confirmPresence(this.session, 'Open a protected item');
    this.#open = id;
    this.onOpen();
  }

  /** The same calls, each of which first passes the guard of the item that it is about. */
  around<Calls extends { [Name in keyof Calls]: (ref: ItemRef, ...args: never[]) => Promise<unknown> }>(
    calls: Calls,
  ): Calls {
    type Call = (ref: ItemRef, ...args: never[]) => Promise<unknown>;
    const guarded = Object.entries<Call>(calls).map(([name, call]): [string, Call] => [
      name,
      (ref, ...args) => this.pass(ref).then(() => call(ref, ...args)),
    ]);
    return Object.fromEntries(guarded) as Calls;
  }
}
