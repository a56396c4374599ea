import type { ItemRef, ItemRow, Progress } from '../view/types';

/** From the gravest down. */
export const FINDINGS = ['breached', 'weak', 'reused', 'http', 'old', 'duplicates'] as const;
export type Finding = (typeof FINDINGS)[number];

export interface BreachSummary {
  /** `unavailable`: the operator has not set it up. `off`: the user has not turned it on. */
  state: 'unavailable' | 'off' | 'checking' | 'on';
  /** Items with a password that the check has, and has not, had an answer for. */
  checked: number;
  unchecked: number;
}

export interface HealthSummary {
  /** Changes whenever a list may have. */
  revision: string;
  counts: { items: number; folders: number; services: number; passwords: number };
  /** 0 to 100. Null while there is nothing to judge. */
  score: number | null;
  /** The items behind the score, by their gravest finding. */
  grades: { urgent: number; attention: number; clear: number };
  /** Items in each list. */
  findings: Record<Finding, number>;
  breach: BreachSummary;
  /** Null once every item is examined. Until then, the figures are those so far. */
  progress: (Progress & { step: 'items' | 'passwords' }) | null;
}

export interface FindingRow extends Pick<
  ItemRow,
  keyof ItemRef | 'row' | 'type' | 'title' | 'subtitle' | 'service' | 'logo'
> {
  /** Why it is in the list; never a secret. */
  reason: string;
}

/** Heads items that share a password, or are duplicates. */
export interface GroupRow {
  row: 'group';
  title: string;
  count: number;
  first: ItemRef;
}

export type HealthRow = FindingRow | GroupRow;

export interface HealthPage {
  /** Rows in the whole list, headings included. */
  total: number;
  rows: HealthRow[];
}

export interface MergePreview {
  /** The kept item is one of them. */
  members: (FindingRow & { folder: string; updatedAt: number; samePassword: boolean })[];
  kept: ItemRef;
  /** Further duplicates, which are left for another merge. */
  left: number;
  gains: string[];
}
