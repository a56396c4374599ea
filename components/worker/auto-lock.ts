const CHECK_MS = 5000;
const PROLONG_MS = 30_000;

export interface AutoLockHooks {
  limitMs(): number;
  lock(): void;
  /** The user is still here, and the server should hold the resume key for this long. */
  prolong(seconds: number): void;
}

/** Two clocks, because one stops while the computer sleeps and the other can be set back. */
const now = (): [number, number] => [Date.now(), performance.now()];

export class AutoLock {
  #active = now();
  #prolonged: [number, number] | undefined;
  #prolongedFor = 0;
  readonly #timer = setInterval(() => this.check(), CHECK_MS);

  constructor(private readonly hooks: AutoLockHooks) {}

  /** Input that comes after the time is up, as after waking from sleep, locks rather than prolongs. */
  touch(): boolean {
    if (!this.check()) return false;
    this.#active = now();
    return true;
  }

  /** False if it locked. */
  check(): boolean {
    const limit = this.hooks.limitMs();
    const left = limit - elapsedSince(this.#active);
    if (left <= 0) {
      this.hooks.lock();
      return false;
    }
    const activeSince =
      !this.#prolonged || (this.#active[1] > this.#prolonged[1] && elapsedSince(this.#prolonged) > PROLONG_MS);
    if (activeSince || limit !== this.#prolongedFor) {
      [this.#prolonged, this.#prolongedFor] = [now(), limit];
      this.hooks.prolong(Math.ceil(left / 1000));
    }
    return true;
  }

  stop(): void {
    clearInterval(this.#timer);
  }
}

function elapsedSince([wall, steady]: [number, number]): number {
  return Math.max(Date.now() - wall, performance.now() - steady);
}
