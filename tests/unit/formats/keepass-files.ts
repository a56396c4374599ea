import { salsa20 } from '@noble/ciphers/salsa.js';
import { argon2d, argon2id } from 'hash-wasm';
import { createCipheriv, createHash, createHmac } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { encrypt as twofishBlock, makeSession } from 'twofish-ts';

const escaped = (text) => text.replace(/[&<>\r]/g, (one) => `&#${one.charCodeAt(0)};`);
export const uuid = (number) => Buffer.alloc(16, number).toString('base64');

/** A key that ends in * is protected. */
export function entry(strings, more = '') {
  const parts = Object.entries(strings).map(([key, value]) => {
    const attribute = key.endsWith('*') ? ' ProtectInMemory="True"' : '';
    return `<String><Key>${key.replace(/\*$/, '')}</Key><Value${attribute}>${escaped(value)}</Value></String>`;
  });
  return `<Entry>${parts.join('')}${more}</Entry>\n`;
}
export const group = (name, ...content) => `<Group><Name>${name}</Name>\n${content.join('')}</Group>`;
export const keePassXml = (content, meta = '') =>
  `<?xml version="1.0" encoding="utf-8"?>\n<KeePassFile><Meta>${meta}</Meta><Root>${group('Root', `<UUID>${uuid(99)}</UUID>`, content)}</Root></KeePassFile>`;

const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const hash = (name, ...parts) =>
  createHash(name)
    .update(join(...parts))
    .digest();
export const sha256 = (...parts) => hash('sha256', ...parts);
const hex = (text) => Buffer.from(text, 'hex');
const number = (value, size) => Buffer.from(BigUint64Array.of(BigInt(value)).buffer, 0, size);
const through = (cipher, data) => join(cipher.update(data), cipher.final());
const chacha = (key, nonce) => createCipheriv('chacha20', key, join(number(0, 4), nonce));

function twofish(key, iv, data) {
  const padding = 16 - (data.length % 16);
  const result = join(iv, data, Buffer.alloc(padding, padding));
  const session = makeSession(key);
  for (let at = 16; at < result.length; at += 16) {
    const block = result.subarray(at, at + 16).map((byte, place) => byte ^ result[at - 16 + place]);
    twofishBlock(block, 0, result, at, session);
  }
  return result.subarray(16);
}

const CIPHERS = {
  aes: [
    '31c1f2e6bf714350be5805216afc5aff',
    16,
    (key, iv, data) => through(createCipheriv('aes-256-cbc', key, iv), data),
  ],
  chacha20: ['d6038a2b8b6f4cb5a524339a31dbb59a', 12, (key, iv, data) => through(chacha(key, iv), data)],
  twofish: ['ad68f29f576f4bb9a36ad47af965346c', 16, twofish],
};
const KDFS = {
  aes: 'c9d9f39a628a4460bf740d08c18a4fea',
  argon2d: 'ef636ddf8c29444b91f7a9a403e30a0c',
  argon2id: '9e298b1956db4773b23dfc3ec6f0a1e6',
};

function masked(xml, version, key) {
  const zeros = Buffer.alloc(Buffer.byteLength(xml));
  const long = hash('sha512', key);
  const pad =
    version === 3
      ? salsa20(sha256(key), hex('e830094b97205d2a'), zeros)
      : chacha(long.subarray(0, 32), long.subarray(32, 44)).update(zeros);
  let used = 0;
  return xml.replace(/ProtectInMemory="True">([^<]*)/g, (_, text) => {
    const bytes = Buffer.from(text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code)));
    return `Protected="True">${Buffer.from(bytes.map((byte) => byte ^ pad[used++])).toString('base64')}`;
  });
}

/** A second writer of KDBX, which shares no code with ours. `stated` changes what the header says of the cost. */
export async function kdbx(xml, options = {}) {
  const { version = 4, cipher = 'aes', kdf = 'aes', rounds = 3, gzip = true, stated = {}, pack = gzipSync } = options;
  const { keyParts = [sha256('open')] } = options;
  const [cipherId, ivBytes, encrypt] = CIPHERS[cipher];
  const [seed, salt, streamKey, start] = [1, 2, 3, 4].map((byte) => Buffer.alloc(32, byte));
  const iv = Buffer.alloc(ivBytes, 5);
  const field = (id, value, size = version === 3 ? 2 : 4) => join([id], number(value.length, size), value);
  const parameter = (type, name, value) => join(field(type, name), number(value.length, 4), value);

  let key = sha256(...keyParts);
  const cost = { R: rounds, M: 65_536, I: 1, P: 2, ...stated };
  if (kdf === 'aes') {
    const ecb = createCipheriv('aes-256-ecb', salt, null);
    for (let round = 0; round < rounds; round++) key = ecb.update(key);
    key = sha256(key);
  } else {
    const settings = { salt, memorySize: 64, iterations: 1, parallelism: 2, hashLength: 32, outputType: 'binary' };
    key = await { argon2d, argon2id }[kdf]({ ...settings, password: key });
  }

  const costs =
    kdf === 'aes'
      ? [parameter(5, 'R', number(cost.R, 8))]
      : [
          ...['M', 'I'].map((name) => parameter(5, name, number(cost[name], 8))),
          parameter(4, 'P', number(cost.P, 4)),
          parameter(4, 'V', number(0x13, 4)),
        ];
  const ownFields =
    version === 3
      ? [field(5, salt), field(6, number(cost.R, 8)), field(8, streamKey), field(9, start), field(10, number(2, 4))]
      : [field(11, join([0, 1], parameter(0x42, '$UUID', hex(KDFS[kdf])), parameter(0x42, 'S', salt), ...costs, [0]))];
  const header = join(
    hex('03d9a29a67fb4bb5'),
    [1, 0, version, 0],
    ...[field(2, hex(cipherId)), field(3, number(+gzip, 4)), field(4, seed), field(7, iv), ...ownFields],
    field(0, '\r\n\r\n'),
  );

  const inner = version === 3 ? '' : join(field(1, number(3, 4)), field(2, streamKey), field(0, ''));
  const headerHash = version === 3 ? `<HeaderHash>${sha256(header).toString('base64')}</HeaderHash>` : '';
  const plain = join(inner, masked(xml.replace('<Meta>', `<Meta>${headerHash}`), version, streamKey));
  const data = gzip ? pack(plain) : plain;
  if (version === 3) {
    const blocks = join(number(0, 4), sha256(data), number(data.length, 4), data, number(1, 4), Buffer.alloc(36));
    return join(header, encrypt(sha256(seed, key), iv, join(start, blocks)));
  }
  const macKey = (index) => hash('sha512', index, hash('sha512', seed, key, [1]));
  const mac = (index, ...parts) =>
    createHmac('sha256', macKey(index))
      .update(join(...parts))
      .digest();
  const block = (index, bytes) => {
    const sized = join(number(bytes.length, 4), bytes);
    return join(mac(number(index, 8), number(index, 8), sized), sized);
  };
  const sealed = encrypt(sha256(seed, key), iv, data);
  return join(header, sha256(header), mac(Buffer.alloc(8, 0xff), header), block(0, sealed), block(1, ''));
}
