import { z } from 'zod';
import { ITEM_TYPES, URL_RULES, type Field, type Item } from '@/lib/items/item';
import { specOf } from '@/lib/items/specs';

const time = z.number().min(-8.64e15).max(8.64e15);
const text = z.string();

const passkey = z.object({
  id: text,
  site: text,
  siteName: text.optional(),
  userHandle: text,
  username: text,
  displayName: text.optional(),
  key: text,
  counter: z.number().optional(),
  discoverable: z.boolean().optional(),
  createdAt: time.optional(),
  extensions: text.optional(),
});

const exactSchema = z.object({
  values: z.record(text, text),
  urls: z.array(z.object({ url: text, match: z.enum(URL_RULES).optional() })),
  tags: z.array(text),
  expiresAt: time,
  passwordChangedAt: time,
  passwordHistory: z.array(z.object({ password: text, until: time })),
  passkeys: z.array(passkey),
});

const originSchema = z.object({ type: z.enum(ITEM_TYPES), roles: z.array(text), exact: exactSchema.partial() });

/**
 * What our Bitwarden and CXF exports add to an item that the format can't hold as it is. Other products ignore it.
 * `roles` says what each custom field in the file stands for: `field`, `variable`, `values.KEY`, or a readable `copy`
 * of something in `exact`, which has the parts of the item that the format lacks or respells.
 */
export type Origin = z.infer<typeof originSchema>;

export type PlainField = Omit<Field, 'id'>;

/** Gives an item its first form again. A note that doesn't fit the item's fields is ignored, and they all stay. */
export function restoreOrigin(item: Item, note: unknown): void {
  const origin = note === undefined ? undefined : originSchema.safeParse(note).data;
  if (origin?.roles.length !== item.fields.length) return;
  const { values, ...exact } = origin.exact;
  const fields = item.fields;
  Object.assign(item, exact, { type: origin.type, fields: [] }, origin.type === 'env' && { variables: [] });

  const entries = Object.entries({ ...item.values, ...values });
  fields.forEach((field, index) => {
    const role = origin.roles[index] ?? '';
    if (role.startsWith('values.')) entries.push([role.slice('values.'.length), field.value]);
    else if (role === 'variable') (item.variables ??= []).push(field);
    else if (role !== 'copy') item.fields.push(field);
  });
  item.values = Object.fromEntries(entries);
}

/** Gathers an item's custom fields for an export, with those that stand for what the format has no place for. */
export class Overflow {
  readonly fields: PlainField[] = [];
  readonly exact: Origin['exact'] = {};
  readonly #roles: string[] = [];

  /** `placed` has the keys of the values that the format holds. */
  constructor(
    private readonly item: Item,
    placed: readonly string[],
  ) {
    const specs = specOf(item.type).values;
    for (const [key, value] of Object.entries(item.values)) {
      if (value === '' || placed.includes(key)) continue;
      const spec = specs.find((candidate) => candidate.key === key);
      this.#add(`values.${key}`, { name: spec?.label ?? key, value, hidden: !spec || spec.secret === true });
    }
    for (const variable of item.variables ?? []) this.#add('variable', variable);
    for (const field of item.fields) this.#add('field', field);
    if (item.expiresAt === undefined) return;
    this.exact.expiresAt = item.expiresAt;
    this.addCopy('Expires on', isoDate(item.expiresAt).slice(0, 'YYYY-MM-DD'.length));
  }

  addCopy(name: string, value: string, hidden = false): void {
    this.#add('copy', { name, value, hidden });
  }

  /** Whether a custom field stands for something else. */
  get isUsed(): boolean {
    return this.#roles.some((role) => role !== 'field');
  }

  /** Undefined if the item needs none. `readAs` is the type that an importer would give it. */
  origin(readAs: string): Origin | undefined {
    const isPlain = readAs === this.item.type && !this.isUsed && Object.keys(this.exact).length === 0;
    return isPlain ? undefined : { type: this.item.type, roles: this.#roles, exact: this.exact };
  }

  #add(role: string, { name, value, hidden }: PlainField): void {
    this.#roles.push(role);
    this.fields.push({ name, value, hidden });
  }
}

/** Within the years 1970 to 9999, which other products can parse. */
export function isoDate(time: number): string {
  return new Date(Math.min(Math.max(time, 0), 253_402_300_799_999)).toISOString();
}
