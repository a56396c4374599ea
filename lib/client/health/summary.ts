import type { Catalog } from '../view/catalog';
import { RULES } from './findings';
import type { Ledger } from './ledger';
import { FINDINGS, type HealthSummary } from './types';

const URGENT_COST = 0.8;

export type Figures = Pick<HealthSummary, 'score' | 'grades' | 'findings'> & {
  items: number;
  passwords: number;
  checked: number;
};

export function countFolders(catalog: Catalog): number {
  let count = 0;
  for (const { id } of catalog.documents.vaults())
    for (const folder of catalog.foldersOf(id).values()) if (!folder.removed) count++;
  return count;
}

/** Each item with a rated password or a finding has an equal share of the score, less its gravest finding's cost. */
export function figuresOf(ledger: Ledger, now: number): Figures {
  const rules = FINDINGS.map((finding) => ({ finding, rule: RULES[finding], count: 0 }));
  const grades = { urgent: 0, attention: 0, clear: 0 };
  let [items, passwords, checked, lost] = [0, 0, 0, 0];
  ledger.forEach((one) => {
    let cost = 0;
    for (const tally of rules) {
      if (!tally.rule.applies(one, now)) continue;
      tally.count++;
      cost = Math.max(cost, tally.rule.cost(one, now));
    }
    items++;
    lost += cost;
    if (one.password) passwords++;
    if (one.password?.breaches !== undefined) checked++;
    if (cost >= URGENT_COST) grades.urgent++;
    else if (cost > 0) grades.attention++;
    else if (one.password?.weak === false) grades.clear++;
  });
  const judged = grades.urgent + grades.attention + grades.clear;
  const score = judged === 0 ? null : Math.min(lost > 0 ? 99 : 100, Math.round(100 * (1 - lost / judged)));
  const findings = Object.fromEntries(rules.map(({ finding, count }) => [finding, count])) as Figures['findings'];
  return { score, grades, findings, items, passwords, checked };
}
