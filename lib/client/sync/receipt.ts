import { runOf, type Edit } from './edit';

/** Keeps a receipt within the size that a head allows. */
export const RUNS_PER_RECEIPT = 150;

/**
 * Names the edits of one write, as a range within each run. It goes into the write's head, where the device finds it
 * again if it crashed or lost the answer. The edits must be all of their vault's within each range.
 */
export function receiptFor(edits: readonly Edit[]): string {
  const ranges = new Map<string, [first: number, last: number]>();
  for (const edit of edits) {
    const { run, index } = runOf(edit);
    ranges.set(run, [ranges.get(run)?.[0] ?? index, index]);
  }
  return Array.from(ranges, ([run, range]) => [run, ...range].join(':')).join(' ');
}

export function editsIn(receipts: readonly string[], edits: Edit[]): Edit[] {
  const ranges = new Map<string, [first: number, last: number][]>();
  for (const part of receipts.flatMap((receipt) => receipt.split(' '))) {
    const [run = '', first, last] = part.split(':');
    ranges.set(run, [...(ranges.get(run) ?? []), [Number(first), Number(last)]]);
  }
  return edits.filter((edit) => {
    const { run, index } = runOf(edit);
    return ranges.get(run)?.some(([first, last]) => first <= index && index <= last);
  });
}
