import { Gzip } from 'fflate';
import { concat, randomBytes, utf8, type Bytes } from '@/lib/crypto/bytes';
import { sha256 } from '@/lib/crypto/hash';
import { StrongroomError } from '@/lib/protocol/errors';
import type { ExportedFile } from '../exporter';
import { readHex, writeNumber } from './binary';
import { AES, aesEncryptor, innerStream, STREAM_ID, type Keystream } from './ciphers';
import { deriveCompositeKey } from './credentials';
import { FIELD, INNER_FIELD, readHeader, settingsOf } from './header';
import { ARGON2_VERSION, ARGON2ID } from './kdf';
import { deriveFileKeys } from './keys';
import { KDBX_SIGNATURE } from './signature';

const BLOCK_BYTES = 1024 * 1024;
const TEXT_STEP = 256 * 1024;
const TYPE = { uint32: 0x04, uint64: 0x05, bytes: 0x42 } as const;

export interface Argon2Cost {
  memoryKib: number;
  passes: number;
  lanes: number;
}

export interface Content {
  /** The document refers to them by index. */
  files: ExportedFile[];
  xml(mask: Keystream): Iterable<string>;
}

/**
 * Writes KDBX 4.0 with Argon2id and AES-256, holding one block at a time. Not ChaCha20: KeePassXC now and then fails
 * to save such a database, when its length happens to be a multiple of 1024.
 */
export async function* sealContainer(content: Content, password: string, cost: Argon2Cost): AsyncGenerator<Uint8Array> {
  const header = generateHeader(cost);
  const { kdf, masterSeed, iv } = settingsOf(readHeader(header));
  const keys = await deriveFileKeys(masterSeed, await kdf(await deriveCompositeKey(password)));
  yield concat([header, await sha256(header), await keys.headerMac(header)]);

  const encrypt = await aesEncryptor(keys.cipherKey, iv);
  let index = 0;
  const withMac = async (block: Uint8Array) =>
    concat([await keys.blockMac(index++, block), writeNumber(block.length, 4), block]);

  const ready: Uint8Array[] = [];
  let size = 0;
  const gzip = new Gzip({ level: 3, mtime: 0 }, (chunk) => {
    ready.push(chunk);
    size += chunk.length;
  });
  for await (const chunk of payload(content)) {
    gzip.push(chunk);
    if (size < BLOCK_BYTES) continue;
    size = 0;
    yield await withMac(await encrypt(ready.splice(0), false));
  }
  gzip.push(new Uint8Array(), true);
  yield await withMac(await encrypt(ready, true));
  yield await withMac(new Uint8Array());
}

function field(id: number, value: Uint8Array): Bytes {
  return concat([Uint8Array.of(id), writeNumber(value.length, 4), value]);
}

function generateHeader({ memoryKib, passes, lanes }: Argon2Cost): Bytes {
  const hex = (text: string) => readHex(text) as Bytes;
  const parameter = (type: number, name: string, value: Bytes) =>
    concat([field(type, utf8(name)), writeNumber(value.length, 4), value]);
  const dictionary = concat([
    writeNumber(0x0100, 2),
    parameter(TYPE.bytes, '$UUID', hex(ARGON2ID)),
    parameter(TYPE.uint32, 'V', writeNumber(ARGON2_VERSION, 4)),
    parameter(TYPE.bytes, 'S', randomBytes(32)),
    parameter(TYPE.uint64, 'M', writeNumber(memoryKib * 1024, 8)),
    parameter(TYPE.uint64, 'I', writeNumber(passes, 8)),
    parameter(TYPE.uint32, 'P', writeNumber(lanes, 4)),
    Uint8Array.of(0),
  ]);
  return concat([
    hex(KDBX_SIGNATURE),
    writeNumber(0x0004_0000, 4),
    field(FIELD.cipher, hex(AES)),
    field(FIELD.compression, writeNumber(1, 4)),
    field(FIELD.masterSeed, randomBytes(32)),
    field(FIELD.iv, randomBytes(16)),
    field(FIELD.kdf, dictionary),
    field(FIELD.end, utf8('\r\n\r\n')),
  ]);
}

async function* payload({ files, xml }: Content): AsyncGenerator<Uint8Array> {
  const streamKey = randomBytes(64);
  yield field(INNER_FIELD.streamId, writeNumber(STREAM_ID.chacha20, 4));
  yield field(INNER_FIELD.streamKey, streamKey);
  for (const file of files) {
    yield concat([Uint8Array.of(INNER_FIELD.binary), writeNumber(file.size + 1, 4), Uint8Array.of(0)]);
    let size = 0;
    for await (const chunk of file.read()) {
      size += chunk.length;
      yield chunk;
    }
    if (size !== file.size) throw new StrongroomError('invalid_input', 'An attachment is not of its stated size.');
  }
  yield field(INNER_FIELD.end, new Uint8Array());

  let text = '';
  for (const piece of xml(await innerStream(STREAM_ID.chacha20, streamKey))) {
    text += piece;
    if (text.length < TEXT_STEP) continue;
    yield utf8(text);
    text = '';
  }
  yield utf8(text);
}
