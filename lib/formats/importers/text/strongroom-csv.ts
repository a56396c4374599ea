import { z } from 'zod';
import { newField } from '@/lib/items/create';
import { ITEM_TYPES, URL_RULES, type Field } from '@/lib/items/item';
import { ITEM_LIMITS } from '@/lib/items/validate';
import type { Importer } from '../../importer';
import { nameKey } from '../../input/csv';
import { unguardCell } from '../../input/csv-guard';
import { splitList } from '../../input/csv-list';
import { csvImporter } from './table/dialect';
import type { Draft } from './table/draft';
import * as to from './table/places';

const rule = z.enum(URL_RULES);
const urlList = z.array(z.object({ url: z.string(), match: rule.optional() }));
const fieldList = z.array(z.object({ name: z.string(), value: z.string(), hidden: z.boolean() }));
const history = z.array(z.object({ password: z.string(), until: z.number() }));

/** A cell that was damaged, as by an edit in a spreadsheet, is kept whole. */
function parsed<T>(schema: z.ZodType<T>, use: (draft: Draft, content: T) => void): to.Place {
  return to.json(
    (draft, content) => {
      const result = schema.safeParse(content);
      if (result.success) use(draft, result.data);
      return result.success;
    },
    (draft, cell, name) => {
      draft.field(name, cell);
      draft.doubts.push(`has a damaged “${name}” cell, which is kept as a custom field`);
    },
  );
}

function fieldsOf(list: z.infer<typeof fieldList>): Field[] {
  return list.slice(0, ITEM_LIMITS.variables + 1).map(({ name, value, hidden }) => newField(name, value, hidden));
}

/** An item may hold values that its type doesn't show, and they come back where they were. */
function exactValue(key: string): to.Place {
  return (draft, cell, name) => (key in draft.item.values ? draft.field(name, cell) : (draft.item.values[key] = cell));
}

/** What `exporters/csv.ts` writes. Only here is its guard against formulas taken off. */
export const strongroomCsv: Importer = csvImporter('strongroom-csv', 'Strongroom CSV', {
  signature: ['name', 'password', 'strongroomtype'],
  unescape: unguardCell,
  columns: {
    strongroomtype: to.type(Object.fromEntries(ITEM_TYPES.map((type) => [nameKey(type), type]))),
    name: to.title,
    note: to.notes,
    username: exactValue('username'),
    password: exactValue('password'),
    totp: exactValue('totp'),
    details: parsed(
      z.record(z.string(), z.string()),
      ({ item }, values) => (item.values = { ...values, ...item.values }),
    ),
    url: ({ item }, url) => item.urls.push({ url }),
    urlmatch(draft, cell, name) {
      const [first] = draft.item.urls;
      const match = rule.safeParse(cell).data;
      if (first && match) first.match = match;
      else draft.field(name, cell, false);
    },
    moreurls: parsed(urlList, ({ item }, urls) => (item.urls = item.urls.concat(urls))),
    folder: (draft, cell) => (draft.folder = splitList(cell, '/')),
    tags: ({ item }, cell) => (item.tags = splitList(cell, ',')),
    favorite: to.favourite,
    customfields: parsed(fieldList, ({ item }, list) => (item.fields = item.fields.concat(fieldsOf(list)))),
    variables: parsed(fieldList, ({ item }, list) => (item.variables = fieldsOf(list))),
    history: parsed(history, ({ item }, passwords) => (item.passwordHistory = passwords)),
    created: to.date('createdAt'),
    modified: to.date('updatedAt'),
    passwordchanged: to.date('passwordChangedAt'),
    expires: to.date('expiresAt'),
  },
  finish({ draft }) {
    draft.type ??= Object.keys(draft.item.values).length + draft.item.urls.length > 0 ? 'login' : 'note';
    if (draft.type === 'env') draft.item.variables ??= [];
  },
});
