// frozen-link-1.json was written once from docs/formats.md, without lib/crypto. Never regenerate it.
import { expect, test } from '@jest/globals';
import { readFileSync } from 'node:fs';
import { parseLink } from '@/lib/client/share-links/address';
import { fromUtf8 } from '@/lib/crypto/bytes';
import { fromBase64, toBase64 } from '@/lib/crypto/encoding';
import { Secret } from '@/lib/crypto/secret';
import { deriveLinkCipher, deriveLinkFileCipher, deriveLinkToken } from '@/lib/crypto/share-link';

const frozen = JSON.parse(readFileSync(new URL('frozen-link-1.json', import.meta.url), 'utf8'));

test('a link and its passphrase lead to the token, the proof and the file', async () => {
  const { id, key } = parseLink(frozen.url);
  const cipher = await deriveLinkCipher(key, id, frozen.passphrase);
  expect([await deriveLinkToken(key, id), cipher.proof].map(toBase64)).toEqual([frozen.token, frozen.proof]);
  const file = JSON.parse(fromUtf8(await cipher.open(fromBase64(frozen.sealed))));
  const chunks = await deriveLinkFileCipher(new Secret('link-file', fromBase64(file.key)), id, file.size);
  expect(fromUtf8(await chunks.open(0, fromBase64(frozen.chunk)))).toBe('hello');
  await expect(chunks.open(1, fromBase64(frozen.chunk))).rejects.toThrow('does not open');
});

test('a link that was cut short is refused without being quoted', () => {
  for (const cut of [frozen.url.slice(0, -1), frozen.url.split('#')[0], frozen.url.replace('https', 'file'), ''])
    expect(() => parseLink(cut)).toThrow(/^That is not a whole share link\. It needs all that comes after the #\.$/);
});
