import fc from 'fast-check';
import { createHash, generateKeyPairSync } from 'node:crypto';
import { emptyItem } from '@/lib/items/create';
import { ITEM_TYPES, URL_RULES } from '@/lib/items/item';
import { specOf } from '@/lib/items/specs';
import { tidyItem } from '@/lib/items/validate';

const AWKWARD = [
  ...`=+-@'"\`\\/,;|#$<>&{}[]: \t\r\n`,
  '\r\n',
  '&amp;',
  ']]>',
  '\\n',
  '${HOME}',
  '\0',
  '\x1b',
  '\u2028',
  '\ufeff',
];
const ORDINARY = ['a', 'Z', '0', '007', 'é', 'e\u0301', '密', '🔑', 'null', 'password', '__proto__'];

/** Any well-formed text, rich in what file formats trip over. */
export const anyText = fc
  .array(fc.constantFrom(...AWKWARD, ...ORDINARY), { maxLength: 6 })
  .map((parts) => parts.join(''));
const someText = anyText.filter((text) => text !== '');
const anyName = anyText.map((text) => text.trim()).filter((text) => text !== '');
/** Whole seconds, which is all that most formats keep. */
const anyTime = fc.integer({ min: 1e9, max: 1.7e9 }).map((seconds) => seconds * 1000);
const few = (one, maxLength = 3) => fc.array(one, { maxLength });
const some = (one) => fc.array(one, { minLength: 1, maxLength: 2 });
const record = (shape, requiredKeys = Object.keys(shape)) => fc.record(shape, { requiredKeys, noNullPrototype: true });
const anyId = fc.uint8Array({ minLength: 16, maxLength: 16 }).map((bytes) => Buffer.from(bytes).toString('base64url'));

const anyFields = (name) =>
  few(record({ name, value: anyText, hidden: fc.boolean() })).map((fields) =>
    fields.map((field, index) => ({ ...field, id: `f${index}` })),
  );

const anyCode = fc.constantFrom(
  'JBSWY3DPEHPK3PXP',
  'otpauth://totp/Orchard:ada?secret=JBSWY3DPEHPK3PXP&issuer=Orchard&algorithm=SHA256&digits=8&period=60',
  'steam://JBSWY3DPEHPK3PXP',
);

const PRIVATE_KEY = generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey.export({
  type: 'pkcs8',
  format: 'der',
});
const anyPasskey = record({
  id: anyId,
  site: fc.constant('orchard.example'),
  userHandle: anyId,
  username: anyName,
  key: fc.constant(PRIVATE_KEY.toString('base64url')),
});

const anyUrl = record(
  {
    url: fc.oneof(fc.constant('https://orchard.example/a?b=c,d'), anyName),
    match: fc.constantFrom(...URL_RULES.slice(1)),
  },
  ['url'],
);

function anyVersion(type) {
  const { values, hasUrls } = specOf(type);
  const valueOf = ({ key, options }) => (key === 'totp' ? anyCode : options ? fc.constantFrom(...options) : someText);
  return record({
    title: anyName,
    notes: anyText,
    values: record(Object.fromEntries(values.map((spec) => [spec.key, valueOf(spec)])), []),
    urls: few(anyUrl, hasUrls ? 3 : 0),
    tags: few(anyName),
    fields: anyFields(anyText),
    ...(type === 'env' && { variables: anyFields(fc.constantFrom('PORT', 'API_KEY', 'lower_case', 'A.B')) }),
    createdAt: anyTime,
    updatedAt: anyTime,
  }).map((content) => tidyItem({ ...emptyItem(type), ...content }));
}

function anyItemOf(type) {
  const extras = record(
    {
      expiresAt: anyTime,
      trashedAt: anyTime,
      earlier: some(anyVersion(type)),
      ...(type === 'login' && {
        passkeys: some(anyPasskey),
        passwordChangedAt: anyTime,
        passwordHistory: some(record({ password: someText, until: anyTime })).map((all) =>
          all.sort((a, b) => b.until - a.until),
        ),
      }),
    },
    [],
  );
  return fc.tuple(anyVersion(type), extras).map(([item, more]) => ({ ...item, ...more }));
}

export const anyItem = fc.oneof(...['login', ...ITEM_TYPES].map(anyItemOf));

/** `bytes` is there for a test to compare with. */
export const exportedFile = (name, bytes) => ({
  name,
  bytes,
  size: bytes.length,
  async *read() {
    yield bytes;
  },
});

const anyEntry = record({
  item: anyItem,
  folder: few(anyName, 2),
  pinned: fc.boolean(),
  files: few(
    fc.tuple(anyName, fc.uint8Array()).map((file) => exportedFile(...file)),
    2,
  ),
});

const uuidOf = (text) =>
  createHash('md5')
    .update(text)
    .digest('hex')
    .replace(/^(.{8})(.{4}).(.{3}).(.{3})/, '$1-$2-4$3-8$4-');

/** Gives the entries their ids, and the vault their folders. */
export function vaultOf(name, entries) {
  const paths = entries.flatMap(({ folder = [] }) =>
    folder.map((_, depth) => JSON.stringify(folder.slice(0, depth + 1))),
  );
  return {
    name,
    folders: [...new Set(paths)].map((path) => ({ path: JSON.parse(path), icon: 'folder', order: 0 })),
    entries: entries.map((entry, index) => ({
      id: uuidOf(`${name} ${index}`),
      folder: [],
      pinned: false,
      files: [],
      ...entry,
    })),
  };
}

export const anyVault = (name = 'Personal') =>
  fc.array(anyEntry, { minLength: 1, maxLength: 5 }).map((entries) => vaultOf(name, entries));

export const anyVaults = fc.oneof(fc.tuple(anyVault()), fc.tuple(anyVault(), anyVault('Work')));

export async function exported(exporter, vaults, options = {}) {
  const parts = [];
  for await (const part of exporter.write(vaults, options)) parts.push(part);
  return new Uint8Array(Buffer.concat(parts));
}
