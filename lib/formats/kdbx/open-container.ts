import { concat, equalBytes, type Bytes } from '@/lib/crypto/bytes';
import { sha256 } from '@/lib/crypto/hash';
import { StrongroomError } from '@/lib/protocol/errors';
import { checkUnpacked } from '../limits';
import type { ImportOptions } from '../types';
import { ByteReader, readNumber } from './binary';
import { innerStream, type Keystream } from './ciphers';
import { candidateKeys } from './credentials';
import { damaged } from './errors';
import { gunzip } from './gunzip';
import { headerField, INNER_FIELD, readHeader, settingsOf, type Header, type Settings } from './header';
import { deriveFileKeys, type FileKeys } from './keys';

const TEXT_STEP = 64 * 1024;
/** Of blocks, and of attachments. Each costs a hash or an object, however small it is. */
const MAX_PARTS = 1_000_000;

export interface Container {
  /** The document, unpacked as it is read. */
  xml: Iterable<string>;
  unmask: Keystream;
  /** The attachments of KDBX 4. KDBX 3 has them in the document. */
  binaries: Uint8Array[];
  /** Of KDBX 3, whose document repeats it. */
  headerHash?: Bytes;
}

/**
 * Opens KDBX 3 and 4. kdbxweb is not used: it has no Twofish, and builds a DOM of the whole document, for which a
 * worker needs the unmaintained xmldom. `count` sees what is unpacked.
 */
export async function openContainer(
  file: Uint8Array,
  options: ImportOptions,
  count: (bytes: number) => void,
): Promise<Container> {
  const header = readHeader(file);
  const body = file.subarray(header.bytes.length) as Bytes;
  const unpack = (data: Uint8Array, { compressed }: Settings) => (compressed ? gunzip(data, count) : [data]);
  return (header.version === 4 ? openVersion4 : openVersion3)(header, body, options, unpack);
}

type Unpack = (data: Uint8Array, settings: Settings) => Iterable<Uint8Array>;

async function openVersion3(header: Header, body: Bytes, options: ImportOptions, unpack: Unpack): Promise<Container> {
  const settings = settingsOf(header);
  const { cipher, iv } = settings;
  const start = headerField(header, 'streamStart', 32);
  const sealedStart = new ByteReader([body]).take(32);
  const unmask = await innerStream(readNumber(headerField(header, 'streamId', 4)), headerField(header, 'streamKey'));
  const keys = await findKeys(header, settings, options, ({ cipherKey }) =>
    equalBytes(cipher.decryptStart(cipherKey, iv, sealedStart), start),
  );

  const reader = new ByteReader([await cipher.decrypt(keys.cipherKey, iv, body)]);
  reader.take(32);
  const data = await joinBlocks(async (index) => {
    const [stated, hash, block] = [reader.number(4), reader.take(32), reader.take(reader.number(4))];
    const expected = block.length > 0 ? await sha256(block) : new Uint8Array(32);
    return stated === index && equalBytes(hash, expected) ? block : undefined;
  });
  return { xml: decode(unpack(data, settings)), unmask, binaries: [], headerHash: await sha256(header.bytes) };
}

async function openVersion4(header: Header, body: Bytes, options: ImportOptions, unpack: Unpack): Promise<Container> {
  const reader = new ByteReader([body]);
  if (!equalBytes(reader.take(32), await sha256(header.bytes))) throw damaged('its header fails its check');
  const mac = reader.take(32);
  const settings = settingsOf(header);
  const keys = await findKeys(header, settings, options, async (one) =>
    equalBytes(await one.headerMac(header.bytes), mac),
  );

  const sealed = await joinBlocks(async (index) => {
    const [stated, block] = [reader.take(32), reader.take(reader.number(4))];
    return equalBytes(stated, await keys.blockMac(index, block)) ? block : undefined;
  });
  const inner = new ByteReader(unpack(await settings.cipher.decrypt(keys.cipherKey, settings.iv, sealed), settings));
  return { ...(await readInnerHeader(inner)), xml: decode(inner.rest()) };
}

async function readInnerHeader(reader: ByteReader): Promise<Pick<Container, 'unmask' | 'binaries'>> {
  const fields = new Map<number, Bytes>();
  const binaries: Uint8Array[] = [];
  for (let count = 0; !fields.has(INNER_FIELD.end); count++) {
    if (count > MAX_PARTS) throw tooManyParts();
    const [id, length] = [reader.number(1), reader.number(4)];
    checkUnpacked(length);
    // An attachment's first byte holds flags.
    if (id === INNER_FIELD.binary) binaries.push(reader.take(length).subarray(1));
    else fields.set(id, reader.take(length));
  }
  const [id, key] = [fields.get(INNER_FIELD.streamId), fields.get(INNER_FIELD.streamKey)];
  if (id?.length !== 4 || !key) throw damaged('its inner header is incomplete');
  return { binaries, unmask: await innerStream(readNumber(id), key) };
}

async function findKeys(
  { version }: Header,
  { kdf, masterSeed }: Settings,
  options: ImportOptions,
  fits: (keys: FileKeys) => boolean | Promise<boolean>,
): Promise<FileKeys> {
  if (options.password !== undefined || options.keyFile) {
    for (const candidate of await candidateKeys(options)) {
      const keys = await deriveFileKeys(masterSeed, await kdf(candidate));
      if (await fits(keys)) return keys;
    }
  }
  if (options.password === undefined) {
    const message = options.keyFile
      ? 'The key file alone doesn’t open this KeePass database. Enter its password, or choose another key file.'
      : 'This KeePass database needs its password, its key file or both.';
    throw new StrongroomError('file_password_needed', message);
  }
  // Nothing in the file says which of these its key is made of, and KDBX 3 can't check its header without the key.
  throw new StrongroomError(
    'wrong_file_password',
    (options.keyFile ? 'The password or the key file is wrong' : 'The password is wrong, or a key file is needed too') +
      (version === 3 ? ', or the start of the file is damaged. ' : '. ') +
      'If the database also needs a hardware key, such as a YubiKey, or a Windows account, ' +
      'save a copy without that in KeePass or KeePassXC and import the copy.',
  );
}

/** `next` gives undefined for a block that fails its check. An empty block is the last. */
async function joinBlocks(next: (index: number) => Promise<Bytes | undefined>): Promise<Bytes> {
  const blocks: Bytes[] = [];
  while (blocks.length < MAX_PARTS) {
    const block = await next(blocks.length);
    if (!block) throw damaged('the key is right, but part of the content fails its check');
    if (block.length === 0) return concat(blocks);
    blocks.push(block);
  }
  throw tooManyParts();
}

function tooManyParts(): StrongroomError {
  return new StrongroomError('too_large', 'The KeePass database has more than a million blocks or attachments.');
}

function* decode(chunks: Iterable<Uint8Array>): Generator<string> {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  const next = (bytes?: Uint8Array) => {
    try {
      return decoder.decode(bytes, { stream: bytes !== undefined });
    } catch {
      throw damaged('its content is not valid UTF-8');
    }
  };
  for (const chunk of chunks)
    for (let at = 0; at < chunk.length; at += TEXT_STEP) yield next(chunk.subarray(at, at + TEXT_STEP));
  yield next();
}
