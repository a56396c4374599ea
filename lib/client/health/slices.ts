const SLICE_MS = 8;

/** Gives a function to await between small steps. It lets other work run every few milliseconds. */
export function slicer(signal: AbortSignal): () => Promise<void> {
  let due = performance.now() + SLICE_MS;
  return async () => {
    signal.throwIfAborted();
    if (performance.now() < due) return;
    await new Promise((resume) => setTimeout(resume));
    due = performance.now() + SLICE_MS;
  };
}
