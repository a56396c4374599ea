import { z } from 'zod';
import { URL_RULES } from '@/lib/items/item';

/** The key in an entry's or a group's CustomData. Part of the exported format, like the schema below. */
export const EXTRAS_KEY = 'Strongroom';
/** The tag that KeePassXC gives to favourites. */
export const FAVOURITE_TAG = 'Favorite';

const text = z.string();
const field = z.object({
  key: text,
  id: text,
  /** Absent if it is the key. */
  name: text.optional(),
  /** Set if the value is protected only because XML can't hold it in the open. */
  open: z.boolean().optional(),
});
const passkeyDetails = z.object({
  id: text,
  siteName: text.optional(),
  displayName: text.optional(),
  counter: z.number().optional(),
  discoverable: z.boolean().optional(),
  createdAt: z.number().optional(),
  extensions: text.optional(),
});

/**
 * What KeePass has no place for. It says where each of the entry's strings belongs and leaves their values to the
 * entry, so what is changed, added or removed in KeePass comes back that way.
 */
const entryExtras = z.object({
  type: text,
  /** For a version in the history: one of the item's `earlier`, or a stand-in that shows an earlier password. */
  role: z.enum(['earlier', 'password']).optional(),
  values: z.array(z.object({ key: text, name: text })).optional(),
  urls: z.array(z.object({ key: text, match: z.enum(URL_RULES).optional() })).optional(),
  fields: z.array(field).optional(),
  variables: z.array(field).optional(),
  /** Values that KeePass gets in another form. Each counts only while its string is still as `shown`. */
  exact: z.array(z.object({ key: text, shown: text, value: text })).optional(),
  tags: z.array(z.object({ shown: text, value: text })).optional(),
  files: z.array(z.object({ shown: text, value: text })).optional(),
  /** To the millisecond. Each counts only while the entry's own date agrees with it. */
  createdAt: z.number(),
  updatedAt: z.number(),
  expiresAt: z.number().optional(),
  pinned: z.boolean().optional(),
  /** Where an entry in the recycle bin came from. */
  folder: z.array(text).optional(),
  passkey: passkeyDetails.optional(),
  morePasskeys: z.array(passkeyDetails.extend({ site: text, userHandle: text, username: text, key: text })).optional(),
  passwordHistory: z.array(z.object({ password: text, until: z.number() })).optional(),
  passwordChangedAt: z.number().optional(),
  conflicts: z.array(z.object({ id: text, path: text, value: text })).optional(),
});
export type EntryExtras = z.infer<typeof entryExtras>;
export type FieldExtras = z.infer<typeof field>;

const groupExtras = z.object({ shown: text, value: text });
export type GroupExtras = z.infer<typeof groupExtras>;

/** Undefined if there are none, or none that can be understood. The entry is then read like anyone's. */
export function readEntryExtras(json: string): EntryExtras | undefined {
  return json ? entryExtras.safeParse(parse(json)).data : undefined;
}

export function readGroupExtras(json: string): GroupExtras | undefined {
  return json ? groupExtras.safeParse(parse(json)).data : undefined;
}

function parse(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}
