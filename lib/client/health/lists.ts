import { subtitleOf } from '@/lib/items/subtitle';
import type { Catalog } from '../view/catalog';
import { ORDERS } from '../view/entry';
import { RULES } from './findings';
import type { Case, Ledger } from './ledger';
import type { Finding, FindingRow, HealthRow } from './types';

/** An item, or the heading of a group. */
export type Line = Case | [Case, ...Case[]];

/** Past this many, going through the catalog's order is quicker than sorting. */
const FEW = 5000;

function casesWith(finding: Finding, ledger: Ledger, catalog: Catalog, now: number): Case[] {
  const found: Case[] = [];
  ledger.forEach((one) => RULES[finding].applies(one, now) && found.push(one));
  if (found.length <= FEW) return found.sort((a, b) => ORDERS.name(a.entry, b.entry));
  const ordered: Case[] = [];
  for (const entry of catalog.sorted('name')) {
    const one = ledger.caseOf(entry);
    if (one && RULES[finding].applies(one, now)) ordered.push(one);
  }
  return ordered;
}

/** By name, and where the list has groups, the largest first. */
export function linesOf(finding: Finding, ledger: Ledger, catalog: Catalog, now: number): Line[] {
  const cases = casesWith(finding, ledger, catalog, now);
  const { groupOf } = RULES[finding];
  if (!groupOf) return cases;
  const groups = new Map<unknown, [Case, ...Case[]]>();
  for (const one of cases) {
    const group = groups.get(groupOf(one));
    if (group) group.push(one);
    else groups.set(groupOf(one), [one]);
  }
  const lines: Line[] = [];
  for (const group of [...groups.values()].sort((a, b) => b.length - a.length)) {
    lines.push(group);
    for (const one of group) lines.push(one);
  }
  return lines;
}

export function findingRowOf(one: Case, finding: Finding, catalog: Catalog, now: number): FindingRow {
  const { vaultId, id, item, service } = one.entry;
  return {
    row: 'item',
    vaultId,
    id,
    type: item.type,
    title: item.title,
    subtitle: subtitleOf(item),
    service,
    logo: (service !== null && catalog.account.logos.get(service)?.image) || null,
    reason: RULES[finding].reason(one, now),
  };
}

export function rowOf(line: Line, finding: Finding, catalog: Catalog, now: number): HealthRow {
  if (!Array.isArray(line)) return findingRowOf(line, finding, catalog, now);
  const { vaultId, id, item, service } = line[0].entry;
  const title = finding === 'reused' ? 'One password' : (service ?? item.title);
  return { row: 'group', title, count: line.length, first: { vaultId, id } };
}
