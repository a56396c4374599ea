/** Fills the array with random bytes. Only tests pass one other than `secureBytes`. */
export type ByteSource = (bytes: Uint8Array<ArrayBuffer>) => void;

export const secureBytes: ByteSource = (bytes) => void crypto.getRandomValues(bytes);

const RANGE = 2 ** 16;

/** Returns a function that draws uniformly from 0 to `bound - 1`, for a bound of at most 65,536. */
export function uniformDraws(source: ByteSource): (bound: number) => number {
  const pool = new Uint8Array(128);
  const view = new DataView(pool.buffer);
  let used = pool.length;
  return (bound) => {
    // Draws past the last whole multiple of the bound would favour the low numbers.
    const limit = RANGE - (RANGE % bound);
    for (;;) {
      if (used === pool.length) {
        source(pool);
        used = 0;
      }
      const draw = view.getUint16(used);
      used += 2;
      if (draw < limit) return draw % bound;
    }
  };
}
