import { deriveBackupCipher } from '@/lib/crypto/backup';
import { concat, utf8, type Bytes } from '@/lib/crypto/bytes';
import { generateKdfParameters } from '@/lib/crypto/password';
import { StrongroomError } from '@/lib/protocol/errors';
import type { ExportedFile, Exporter, ExportOptions, ExportVault } from '../exporter';
import { PIECE_BYTES, uint32, writeHeader, type Manifest, type StoredEntry } from './layout';

function* entryFrames(vaults: ExportVault[]): Generator<Bytes> {
  let [batch, length]: [string[], number] = [[], 0];
  for (const [vault, { entries }] of vaults.entries()) {
    for (const { item, folder, pinned, files } of entries) {
      const listed = files.map(({ name, size }) => ({ name, size }));
      const json = JSON.stringify({ vault, item: { ...item }, folder, pinned, files: listed } satisfies StoredEntry);
      batch.push(json);
      if ((length += json.length) < PIECE_BYTES) continue;
      yield utf8(`[${batch.join()}]`);
      [batch, length] = [[], 0];
    }
  }
  if (batch.length > 0) yield utf8(`[${batch.join()}]`);
}

async function* fileFrames(file: ExportedFile): AsyncGenerator<Bytes> {
  let [rest, size] = [new Uint8Array(0), 0];
  for await (const chunk of file.read()) {
    size += chunk.length;
    for (rest = concat([rest, chunk]); rest.length >= PIECE_BYTES; rest = rest.subarray(PIECE_BYTES))
      yield rest.subarray(0, PIECE_BYTES);
  }
  if (size !== file.size) throw new StrongroomError('tampered', `${file.name} is not the size that its item gives.`);
  if (rest.length > 0) yield rest;
}

async function* frames(vaults: ExportVault[], { logos = {} }: ExportOptions): AsyncGenerator<Bytes> {
  const entries = vaults.flatMap((vault) => vault.entries);
  const listed = vaults.map(({ name, folders }) => ({ name, folders }));
  yield utf8(
    JSON.stringify({ createdAt: Date.now(), vaults: listed, logos, entries: entries.length } satisfies Manifest),
  );
  yield* entryFrames(vaults);
  for (const { files } of entries) for (const file of files) yield* fileFrames(file);
}

export const backupExporter: Exporter = {
  notes: () => [],

  async *write(vaults, options) {
    if (!options.password) throw new StrongroomError('file_password_needed', 'A backup needs a password of its own.');
    const kdf = generateKdfParameters();
    const cipher = await deriveBackupCipher(options.password, kdf);
    yield writeHeader(kdf);
    let index = 0;
    for await (const frame of frames(vaults, options)) {
      const sealed = await cipher.seal(index++, frame);
      yield concat([uint32(sealed.length), sealed]);
    }
  },
};
