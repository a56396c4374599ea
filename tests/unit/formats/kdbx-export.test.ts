import { afterAll, describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { kdbxExporter } from '@/lib/formats/exporters/kdbx';
import { sealContainer } from '@/lib/formats/kdbx/seal-container';
import { databaseContent } from '@/lib/formats/kdbx/write-database';
import { readImport } from '@/lib/formats/read-import';
import { emptyItem, newField } from '@/lib/items/create';
import { oneTimeCode } from '@/lib/items/one-time-code';
import { findKeePassXc, KEEPASSXC_MISSING } from '@/scripts/steps/keepassxc.js';
import { anyVaults, exported, exportedFile, vaultOf } from './arbitrary-vaults';
import { entry, kdbx, keePassXml, uuid } from './keepass-files';

const password = 'open';
/** The exporter with a key derivation that a property can afford. */
const cheap = {
  write: (vaults) => sealContainer(databaseContent(vaults), password, { memoryKib: 8, passes: 1, lanes: 1 }),
};
const item = (type, content) => ({ ...emptyItem(type, 1_600_000_000_123), ...content });

/** In one order, and without the time of trashing, which an import sets anew. */
function comparable(entries) {
  const plain = entries.map(({ item, folder, pinned, files = [] }) => ({
    item: { ...item, trashedAt: item.trashedAt !== undefined },
    folder,
    pinned,
    files: files.map(({ name, bytes }) => [name, Buffer.from(bytes).toString('base64')]).sort(),
  }));
  const key = ({ item, folder }) =>
    JSON.stringify([item.createdAt, item.updatedAt, item.title, item.type, item.notes, folder]);
  return plain.sort((a, b) => (key(a) < key(b) ? -1 : +(key(a) > key(b))));
}

async function expectSame(file, vaults) {
  const { entries, skipped } = await readImport(file, { password });
  const top = (vault) => (vaults.length > 1 ? [vault.name] : []);
  const given = vaults.flatMap((vault) =>
    vault.entries.map((one) => ({ ...one, folder: [...top(vault), ...one.folder] })),
  );
  expect(skipped).toEqual([]);
  expect(comparable(entries)).toEqual(comparable(given));
}

const AWKWARD = vaultOf('Personal', [
  {
    item: item('login', {
      title: 'Odd',
      values: { username: ' ', password: '{TITLE}\0\ud800', totp: 'otpauth://totp/a?secret=ORUW46JB&algorithm=SHA384' },
      fields: [newField('Password', '\r\x7f'), newField('otp', 'x'), newField('', '\uffff'), newField('KP2A_URL', 'y')],
      tags: ['a,b', 'Favorite'],
      urls: [{ url: 'a.example', match: 'never' }],
      passkeys: [{ id: '!', site: '', userHandle: '', username: '', key: '', counter: 7 }],
      conflicts: [{ id: 'c', path: 'notes', value: 'theirs' }],
    }),
  },
  { item: item('card', { title: 'Card', values: { number: '4111', pin: '0042' } }), folder: ['a\0', 'b/c'] },
]);

describe('the KDBX export', () => {
  test('gives the same items when it is imported', () =>
    fc.assert(fc.asyncProperty(anyVaults, async (vaults) => expectSame(await exported(cheap, vaults), vaults))));

  test('keeps what KeePass can’t hold, and says so', async () => {
    await expectSame(await exported(cheap, [AWKWARD]), [AWKWARD]);
    expect(kdbxExporter.notes([AWKWARD]).map(({ items }) => items.join())).toEqual([
      'Card',
      ...Array(2).fill('Odd (Password)'),
      ...Array(5).fill('Odd'),
    ]);
    expect(kdbxExporter.notes([vaultOf('Personal', [{ item: item('login', { title: 'Plain' }) }])])).toEqual([]);
  });

  test('spreads a large attachment over blocks, and refuses one of another size than it states', async () => {
    const file = exportedFile(
      'noise',
      Buffer.concat(Array.from({ length: 20 }, () => crypto.getRandomValues(new Uint8Array(65_536)))),
    );
    const vaultWith = (one) => [vaultOf('Personal', [{ item: item('note', { title: 'Big' }), files: [one] }])];
    await expectSame(await exported(cheap, vaultWith(file)), vaultWith(file));
    await expect(
      exported(cheap, vaultWith({ ...file, size: 1, read: exportedFile('', Buffer.of()).read })),
    ).rejects.toThrow(/size/);
  });
});

describe('keepassxc-cli', () => {
  const folder = mkdtempSync(join(tmpdir(), 'strongroom-keepassxc-'));
  const database = join(folder, 'test.kdbx');
  afterAll(() => rmSync(folder, { recursive: true }));

  function cli(args, input = `${password}\n`) {
    const program = findKeePassXc();
    if (!program) throw new Error(KEEPASSXC_MISSING);
    const env = { ...process.env, LC_ALL: 'C.UTF-8', HOME: folder, XDG_CONFIG_HOME: folder, XDG_CACHE_HOME: folder };
    return execFileSync(program, args, { input, env, encoding: 'utf8', stdio: 'pipe' });
  }
  const reread = async (options = { password }) => (await readImport(readFileSync(database), options)).entries;

  test('opens the export and shows the same passwords', async () => {
    const passwords = [' a<b>&"c\' ', 'one\r\ntwo', '密🔑e\u0301\x1b', ']]>\\n'];
    const entries = passwords.map((one, at) => ({
      item: item('login', { title: `n${at}`, values: { password: one } }),
      folder: ['Work', 'Cloud'],
    }));
    writeFileSync(database, await exported(kdbxExporter, [vaultOf('Personal', entries)], { password }));
    const rows = passwords.map((one, at) => `"Personal/Work/Cloud","n${at}","","${one.replaceAll('"', '""')}"`);
    const shown = cli(['export', '--format', 'csv', database]);
    for (const row of rows) expect(shown).toContain(row);
  });

  test('shows the same one-time codes and attachments', async () => {
    const secrets = ['nfxh mzlo orsw illl', 'steam://ORUW46JB', 'key=ORUW46JB&size=8&step=60&otpHashMode=Sha256'];
    const entries = secrets.map((totp, at) => ({
      item: item('login', { title: `n${at}`, values: { totp }, fields: [newField('TOTP Settings', '30;7')] }),
      files: [exportedFile('a.txt', Buffer.from(`file ${at}`))],
    }));
    writeFileSync(database, await exported(cheap, [vaultOf('Personal', entries)]));
    secrets.forEach((secret, at) => {
      const before = oneTimeCode(secret).code;
      const shown = cli(['show', '--totp', database, `n${at}`]).trim();
      expect([before, oneTimeCode(secret).code]).toContain(shown);
    });
    expect(cli(['attachment-export', '--stdout', database, 'n2', 'a.txt'])).toBe('file 2');
  });

  test('saves the export again with nothing lost', async () => {
    const entries = fc.sample(anyVaults, 12).flatMap((vaults) => vaults[0].entries);
    const vault = vaultOf(
      'Personal',
      [...entries, ...AWKWARD.entries].map(({ id, ...one }) => one),
    );
    writeFileSync(database, await exported(cheap, [vault]));
    cli(['mkdir', database, 'New']);
    await expectSame(readFileSync(database), [vault]);
  });

  test('makes edits that win over what the export remembers', async () => {
    const passwordHistory = [{ password: 'oldest', until: 5000 }];
    const server = item('server', { title: 'Box', values: { machine: 'box', password: 'old\0' }, passwordHistory });
    writeFileSync(database, await exported(cheap, [vaultOf('Personal', [{ item: server }])]));
    const changes = ['--title', 'Crate', '--username', 'root', '--url', 'a.example', '--password-prompt'];
    cli(['edit', ...changes, database, 'Box'], `${password}\nnew\n`);
    expect((await reread())[0].item).toMatchObject({
      type: 'server',
      title: 'Crate',
      values: { machine: 'box', username: 'root', password: 'new' },
      fields: [{ name: 'URL', value: 'a.example' }],
      passwordHistory: [{ password: 'old\0' }, ...passwordHistory],
      earlier: [{ title: 'Box' }],
    });
  });

  test('makes a database with a key file that the import reads', async () => {
    const keyPath = join(folder, 'test.keyx');
    rmSync(database, { force: true });
    cli(['db-create', '--set-password', '--set-key-file', keyPath, '--decryption-time', '100', database], 'Δö\nΔö\n');
    cli(['add', '--key-file', keyPath, '--password-prompt', database, 'Pear'], 'Δö\n p&密\n');
    const entries = await reread({ password: 'Δö', keyFile: readFileSync(keyPath) });
    expect(entries).toMatchObject([{ item: { title: 'Pear', values: { password: ' p&密' } } }]);
  });

  test.each([
    { version: 3, cipher: 'twofish' },
    { cipher: 'twofish', kdf: 'argon2d', gzip: false },
  ])('writes a database with %j that the import reads', async (options) => {
    writeFileSync(
      database,
      await kdbx(keePassXml(entry({ Title: 'Pear', 'Password*': 'old' }, `<UUID>${uuid(1)}</UUID>`)), options),
    );
    cli(['edit', '--password-prompt', database, 'Pear'], `${password}\nnew\n`);
    expect(await reread()).toMatchObject([
      { item: { values: { password: 'new' }, passwordHistory: [{ password: 'old' }] } },
    ]);
  });
});
