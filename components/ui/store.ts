import { useSyncExternalStore } from 'react';

/** State that event handlers read and write at once, without waiting for a render. */
export class Store<State extends object> {
  #state: State;
  readonly #listeners = new Set<() => void>();

  constructor(initial: State) {
    this.#state = initial;
  }

  get state(): State {
    return this.#state;
  }

  set(change: Partial<State>): void {
    this.#state = { ...this.#state, ...change };
    for (const listener of this.#listeners) listener();
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  };
}

export function useStore<State extends object, Key extends keyof State>(store: Store<State>, key: Key): State[Key] {
  const read = (): State[Key] => store.state[key];
  return useSyncExternalStore(store.subscribe, read, read);
}
