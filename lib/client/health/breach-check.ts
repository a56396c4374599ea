import { utf8 } from '@/lib/crypto/bytes';
import { toHex } from '@/lib/crypto/encoding';
import { breachApi, PREFIX_LENGTH } from '@/lib/protocol/api/breach';
import type { Connection } from '../transport/connection';
import { isTrap } from '../traps/marks';
import type { Catalog } from '../view/catalog';
import type { Examiner } from './examiner';
import type { Password } from './ledger';
import { fetchRanges } from './ranges';
import { slicer } from './slices';
import type { BreachSummary } from './types';

/** SHA-1 is what the breach lists are indexed by; nothing rests on its strength. */
const sha1 = async (text: string): Promise<string> =>
  toHex(new Uint8Array(await crypto.subtle.digest('SHA-1', utf8(text)))).toUpperCase();

/** Looks saved passwords up in the server's breach service. Answers stay in memory, until lock. */
export class BreachCheck {
  /** Undefined until the server has said. */
  #offered: boolean | undefined;
  #tried = new WeakSet<Password>();
  #running: Promise<void> | undefined;
  #again = false;
  #stop = new AbortController();

  constructor(
    private readonly connection: Connection,
    private readonly catalog: Catalog,
    private readonly examiner: Examiner,
  ) {
    let wanted = this.#wanted;
    catalog.documents.listen({
      changed: () => {
        if (wanted && !this.#wanted) this.#forget();
        wanted = this.#wanted;
      },
    });
  }

  get state(): BreachSummary['state'] {
    if (this.#offered === false) return 'unavailable';
    if (!this.#wanted) return 'off';
    return this.#running ? 'checking' : 'on';
  }

  get #wanted(): boolean {
    return this.catalog.account.preferences.breachCheck;
  }

  /** Checks the passwords that are new. `retry` adds those that got no answer. It never fails. */
  run({ retry = false } = {}): Promise<void> {
    if (retry && !this.#running) [this.#tried, this.#offered] = [new WeakSet(), this.#offered || undefined];
    this.#again = true;
    return (this.#running ??= this.#repeat().finally(() => (this.#running = undefined)));
  }

  async #repeat(): Promise<void> {
    while (this.#again) {
      this.#again = false;
      // Being offline, locked or turned off leaves the rest unchecked, which the summary shows.
      await this.#check(AbortSignal.any([this.#stop.signal, this.connection.signal])).catch(() => undefined);
    }
  }

  async #check(signal: AbortSignal): Promise<void> {
    const { ledger } = this.examiner;
    this.#offered ??= (await this.connection.call(breachApi.getBreachStatus, {})).enabled;
    if (!this.#offered || !this.#wanted) return;
    await this.examiner.read();
    this.#clearTraps();

    const pause = slicer(signal);
    const waiting = new Map<string, { suffix: string; password: Password }[]>();
    for (const password of ledger.passwords.values()) {
      if (password.breaches !== undefined || this.#tried.has(password)) continue;
      await pause();
      this.#tried.add(password);
      const hash = await sha1(password.text);
      const prefix = hash.slice(0, PREFIX_LENGTH);
      waiting.set(prefix, [...(waiting.get(prefix) ?? []), { suffix: hash.slice(PREFIX_LENGTH), password }]);
    }
    // Sorted, so that their order says nothing about the items.
    await fetchRanges(this.connection, [...waiting.keys()].sort(), signal, (prefix, range) => {
      for (const { suffix, password } of waiting.get(prefix) ?? []) password.breaches = range.get(suffix) ?? 0;
      ledger.revision++;
    });
  }

  /** A trap's password is sent nowhere. It counts as checked, or the dashboard would give the item away. */
  #clearTraps(): void {
    const { ledger } = this.examiner;
    ledger.forEach(({ entry, password }) => {
      if (password?.accounts !== 1 || password.breaches !== undefined || !isTrap(this.catalog, entry.item)) return;
      password.breaches = 0;
      ledger.revision++;
    });
  }

  #forget(): void {
    const { ledger } = this.examiner;
    this.#stop.abort();
    this.#stop = new AbortController();
    this.#tried = new WeakSet();
    for (const password of ledger.passwords.values()) password.breaches = undefined;
    ledger.revision++;
  }
}
