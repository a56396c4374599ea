const lockOf = (id: string): string => `strongroom.draft.${id}`;

/** Which drafts are open in an editor, in any tab. A claim is a Web Lock, so it ends with a tab that crashes. */
export class DraftClaims {
  readonly #own = new Map<string, Promise<(() => void) | null>>();

  /** False if another tab has the draft. */
  async claim(id: string): Promise<boolean> {
    const claim =
      this.#own.get(id) ??
      new Promise<(() => void) | null>((resolve, reject) => {
        navigator.locks
          .request(lockOf(id), { ifAvailable: true }, (lock) =>
            lock ? new Promise<void>((release) => resolve(release)) : resolve(null),
          )
          .catch(reject);
      });
    this.#own.set(id, claim);
    if (await claim) return true;
    this.#own.delete(id);
    return false;
  }

  async release(id: string): Promise<void> {
    const claim = this.#own.get(id);
    this.#own.delete(id);
    (await claim)?.();
  }

  async releaseAll(): Promise<void> {
    await Promise.all([...this.#own.keys()].map((id) => this.release(id)));
  }

  async unclaimed(ids: string[]): Promise<string[]> {
    if (ids.length === 0) return ids;
    const { held = [] } = await navigator.locks.query();
    return ids.filter((id) => !held.some(({ name }) => name === lockOf(id)));
  }
}
