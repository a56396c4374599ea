import type { Finding, HealthPage, HealthSummary, MergePreview } from '@/lib/client/health/types';
import type { ItemRef } from '@/lib/client/view/types';

/** No answer holds a password or anything derived from one. */
export interface HealthApi {
  /** Sets the work going, and answers with what is known so far. Ask again while it shows progress. */
  healthSummary(): Promise<HealthSummary>;
  healthRows(finding: Finding, offset: number, limit: number): Promise<HealthPage>;
  /** The item's row number, or -1. */
  healthPosition(finding: Finding, ref: ItemRef): Promise<number>;
  /** Starts on the saved passwords that are new to the check, if it is on. `retry` adds those that got no answer. */
  checkBreaches(retry: boolean): Promise<void>;
  /** Null once the item has no duplicates. */
  previewMerge(member: ItemRef, keptId?: string): Promise<MergePreview | null>;
  /** Gives a number for `undoMerge`. */
  merge(kept: ItemRef, otherIds: string[]): Promise<number>;
  undoMerge(merge: number): Promise<void>;
}
