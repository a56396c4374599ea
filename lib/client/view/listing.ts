import { safeLink } from '@/lib/items/links';
import { subtitleOf } from '@/lib/items/subtitle';
import type { Catalog } from './catalog';
import { Entry } from './entry';
import { entriesInScope, searchEntries } from './find-entries';
import type { ItemRef, Query, Row, RowPage } from './types';

interface Heading {
  service: string | null;
  entries: Entry[];
}

type Line = Entry | Heading;

function groupByService(entries: readonly Entry[]): Line[] {
  const groups = new Map<string | null, Entry[]>();
  for (const entry of entries) {
    const group = groups.get(entry.service);
    if (group) group.push(entry);
    else groups.set(entry.service, [entry]);
  }
  const named = [...groups.keys()].filter((service) => service !== null).sort();
  return [...named, null].flatMap((service): Line[] => {
    const group = groups.get(service);
    return group ? [{ service, entries: group }, ...group] : [];
  });
}

/** Remembers its last answer until the key changes. */
function remembering<T>(): (key: string, compute: () => T) => T {
  let last: { key: string; value: T } | undefined;
  return (key, compute) => (last?.key === key ? last : (last = { key, value: compute() })).value;
}

/** Answers a list that asks for a few rows at a time. Scrolling searches nothing again, and typing filters nothing. */
export class Listing {
  readonly #scoped = remembering<Entry[]>();
  readonly #found = remembering<{ lines: readonly Line[]; items: number }>();

  constructor(private readonly catalog: Catalog) {}

  rows(query: Query, offset: number, limit: number): RowPage {
    const { lines, items } = this.#result(query);
    return { total: lines.length, items, rows: lines.slice(offset, offset + limit).map((line) => this.#rowOf(line)) };
  }

  refs(query: Query, from: number, to: number): ItemRef[] {
    const lines = this.#result(query).lines.slice(from, to);
    return lines.filter((line) => line instanceof Entry).map(({ vaultId, id }) => ({ vaultId, id }));
  }

  position(query: Query, ref: ItemRef): number {
    const entry = this.catalog.entry(ref);
    return entry ? this.#result(query).lines.indexOf(entry) : -1;
  }

  #result(query: Query): { lines: readonly Line[]; items: number } {
    const key = JSON.stringify([this.catalog.revision, query.scope, query.sort]);
    return this.#found(key + query.text, () => {
      const entries = searchEntries(
        this.#scoped(key, () => entriesInScope(this.catalog, query)),
        query.text,
      );
      return { lines: query.scope.kind === 'services' ? groupByService(entries) : entries, items: entries.length };
    });
  }

  #rowOf(line: Line): Row {
    const { logos, pins } = this.catalog.account;
    const { service } = line;
    const logo = (service !== null && logos.get(service)?.image) || null;
    if (!(line instanceof Entry)) {
      const link = line.entries[0]?.item.urls.map(({ url }) => safeLink(url)).find(Boolean);
      return {
        row: 'service',
        service,
        link: service !== null && link ? new URL(link).origin : null,
        logo,
        count: line.entries.length,
      };
    }
    const { vaultId, id, item } = line;
    return {
      row: 'item',
      vaultId,
      id,
      type: item.type,
      title: item.title,
      subtitle: subtitleOf(item),
      service,
      logo,
      pinned: pins.has(id),
      conflicted: Boolean(item.conflicts?.length),
    };
  }
}
