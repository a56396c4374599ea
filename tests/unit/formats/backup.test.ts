import { beforeAll, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { randomBytes } from 'node:crypto';
import { HEADER_BYTES } from '@/lib/formats/backup/layout';
import { backupExporter } from '@/lib/formats/backup/write-backup';
import { blobOf } from '@/lib/formats/files';
import { fitEntry } from '@/lib/formats/fit-entry';
import { readImport } from '@/lib/formats/read-import';
import { login } from '../items/samples';
import { anyVault, exported, exportedFile, vaultOf } from './arbitrary-vaults';

const password = 'a password of its own';
const json = (value) => JSON.parse(JSON.stringify(value));
const contentsOf = (files) =>
  Promise.all(
    files.map(async (file) => [file.name, Buffer.from(await (await blobOf(file)).arrayBuffer()).toString('hex')]),
  );

test('a backup gives back any vaults exactly', async () => {
  // Deriving a key is slow, so one backup holds many arbitrary vaults.
  const vaults = fc.sample(anyVault(), 100).map((vault, index) => ({ ...vault, name: `Vault ${index}` }));
  const sizes = [0, 2 ** 20, 2 ** 20 + 1];
  const files = sizes.map((size) => exportedFile(`${size}.bin`, randomBytes(size)));
  const bulky = Array.from({ length: 3 }, () => ({
    item: login({ notes: '密'.repeat(300_000).padEnd(400_000).slice(50_000) }),
  }));
  vaults.push(vaultOf('Large', [{ item: login(), files }, ...bulky, ...bulky]), vaultOf('Empty', []));
  const logos = { 'orchard.example': 'data:image/png;base64,AAAA' };

  const read = await readImport(await exported(backupExporter, vaults, { password, logos }), { password });

  expect(read.backup).toEqual({ logos, vaults: vaults.map(({ name, folders }) => ({ name, folders })) });
  const written = vaults.flatMap(({ name, entries }) => entries.map((entry) => ({ ...entry, vault: name })));
  const comparable = ({ vault, item, folder, pinned, files }) =>
    contentsOf(files).then((kept) => json({ vault, item, folder, pinned, kept }));
  expect(await Promise.all(read.entries.map(comparable))).toEqual(await Promise.all(written.map(comparable)));
});

let small;
beforeAll(async () => {
  const files = ['one', 'two'].map((name) => exportedFile(name, Buffer.from(`file ${name}`)));
  small = Buffer.from(await exported(backupExporter, [vaultOf('Personal', [{ item: login(), files }])], { password }));
});

const FILE_FRAME = 4 + 29 + 'file one'.length;
const changed = (at, value) => (bytes) =>
  Buffer.from(bytes).fill(
    value ?? bytes.at(at) ^ 1,
    at < 0 ? bytes.length + at : at,
    (at < 0 ? bytes.length + at : at) + 1,
  );

test('a backup shows nothing of what it holds, and asks for its password', async () => {
  expect(small.toString('latin1')).not.toMatch(/Orchard|first-secret|Personal|file one/);
  await expect(readImport(small)).rejects.toMatchObject({ code: 'file_password_needed' });
  await expect(readImport(small, { password: 'another' })).rejects.toMatchObject({ code: 'wrong_file_password' });
});

test.each([
  ['a changed byte in a file', changed(-1), /is damaged/],
  ['its last frame missing', (bytes) => bytes.subarray(0, -FILE_FRAME), /cut short/],
  ['half a header', (bytes) => bytes.subarray(0, 20), /cut short/],
  ['data after its end', (bytes) => Buffer.concat([bytes, Buffer.of(0)]), /after its end/],
  [
    'two files swapped',
    (bytes) =>
      Buffer.concat([
        bytes.subarray(0, -2 * FILE_FRAME),
        bytes.subarray(-FILE_FRAME),
        bytes.subarray(-2 * FILE_FRAME, -FILE_FRAME),
      ]),
    /is damaged/,
  ],
  ['an enormous frame', changed(HEADER_BYTES, 0xff), /is damaged/],
  ['a cost past the ceiling', changed(HEADER_BYTES - 8, 0xff), /costlier than 1 GiB/],
  ['a newer format', changed('STRONGROOM-BACKUP'.length, 2), /newer release/],
])('a backup with %s is refused whole', async (_, damage, message) => {
  await expect(readImport(damage(small), { password })).rejects.toThrow(message);
});

test('an entry that outgrows one item says so, and its further files go into notes beside it', () => {
  const warnings = [];
  const files = Array.from({ length: 101 }, (_, index) => ({ name: `${index}`, bytes: Uint8Array.of(index) }));
  const earlier = Array.from({ length: 4 }, (_, index) => login({ title: `${index}`, notes: 'x'.repeat(200_000) }));
  const fitted = fitEntry({ item: login({ earlier }), folder: [], pinned: false, files }, (text) =>
    warnings.push(text),
  );

  expect(fitted.flatMap((entry) => entry.files)).toEqual(files);
  expect(fitted.map(({ item }) => item.type)).toEqual(['login', 'note', 'note']);
  expect(fitted[0].item.earlier.map(({ title }) => title)).toEqual(['0', '1']);
  expect(warnings).toEqual([expect.stringContaining('2 of its 4'), expect.stringContaining('more than 50')]);
});

test('a title and tags past their limits are kept in custom fields', () => {
  const tags = ['x'.repeat(201), ...Array.from({ length: 101 }, (_, index) => `${index}`)];
  const [{ item }] = fitEntry({ item: login({ title: 'T'.repeat(1001), tags }), folder: [], pinned: false }, () => {});
  expect(item.tags).toEqual(tags.slice(1, 101));
  expect(item.fields.map(({ value }) => value)).toEqual(['T'.repeat(1001), `${tags[0]}\n100`]);
});
