// What is in frozen-format-1.json was written once and must open for ever. Never regenerate it.
import { beforeAll, expect, test } from '@jest/globals';
import { createDecipheriv, hkdfSync } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { deriveIdentity } from '@/lib/client/account/identity';
import { openAccess } from '@/lib/client/sync/vault-access';
import { unwrapAccountKey } from '@/lib/crypto/account-key';
import { fromUtf8 } from '@/lib/crypto/bytes';
import { fromBase64, toBase64 } from '@/lib/crypto/encoding';
import { openIdentity } from '@/lib/crypto/identity';
import { deriveLocalCipher } from '@/lib/crypto/local-cipher';
import { derivePasswordKeys } from '@/lib/crypto/password';
import { openRecord } from '@/lib/crypto/record';
import { deriveRecoveryAuthKey, parseRecoveryKey } from '@/lib/crypto/recovery-key';
import { verifyHead } from '@/lib/protocol/head';
import { nextLeaf } from '@/lib/protocol/leaf';
import { replayLog } from '@/lib/protocol/membership';
import { changeTree, EMPTY_BUCKET, emptyBucketHashes } from '@/lib/protocol/tree';

const frozen = JSON.parse(readFileSync(new URL('frozen-format-1.json', import.meta.url), 'utf8'));
const sealed = fromBase64(frozen.record.sealed);
let keys, secret, states, access;

beforeAll(async () => {
  keys = await derivePasswordKeys(frozen.password, { salt: fromBase64(frozen.salt), memoryKib: 65536, passes: 3 });
  secret = await unwrapAccountKey(keys.unlockKey, fromBase64(frozen.wrappedByPassword));
  const identity = await deriveIdentity(secret, await openIdentity(secret, fromBase64(frozen.identity)));
  states = await replayLog(frozen.log);
  access = await openAccess({ identity }, { states, membership: states.at(-1), grant: frozen.grant });
});

test('the password leads through every key, and a rotation, to the record', async () => {
  expect(toBase64(keys.authKey.expose())).toBe(frozen.authKey);
  expect([secret.accountId, access.membership.vaultId, access.name]).toEqual([
    frozen.accountId,
    frozen.vaultId,
    'Household',
  ]);
  const place = { vaultId: frozen.vaultId, id: frozen.record.id, version: 1 };
  expect(fromUtf8(await openRecord(access.keys, place, sealed))).toBe(frozen.record.plaintext);
});

test('the recovery key leads to the same account key', async () => {
  const key = await parseRecoveryKey(frozen.recoveryKey);
  expect(toBase64((await deriveRecoveryAuthKey(key)).expose())).toBe(frozen.recoveryAuthKey);
  const recovered = await unwrapAccountKey(key, fromBase64(frozen.wrappedByRecovery));
  expect(toBase64(recovered.accountKey.expose())).toBe(toBase64(secret.accountKey.expose()));
});

test('the head verifies and covers the record', async () => {
  const leaf = await nextLeaf(undefined, { id: frozen.record.id, state: 'live', sealed });
  const tree = await changeTree(emptyBucketHashes(), () => EMPTY_BUCKET, [leaf]);
  expect((await verifyHead(frozen.head, states)).root).toBe(tree.root);
});

test("a value of a device's store opens", async () => {
  const cipher = await deriveLocalCipher(secret.accountKey);
  expect(cipher.namespace).toBe(frozen.local.namespace);
  expect(fromUtf8(await cipher.open(frozen.local.name, fromBase64(frozen.local.sealed)))).toBe('kept on a device');
});

test("the record opens with Node's own ciphers, by the description in docs/formats.md", () => {
  const uint32 = (value) => Buffer.from(value.toString(16).padStart(8, '0'), 'hex');
  const context = (purpose, ...fields) =>
    Buffer.concat(
      [`strongroom/1/${purpose}`, ...fields].map((f) => Buffer.from(f)).flatMap((f) => [uint32(f.length), f]),
    );
  const [header, nonce, body, tag] = [[1, 37], [37, 49], [49, -16], [-16]].map((range) => sealed.subarray(...range));
  const vaultKey = access.keys.get(toBase64(header.subarray(0, 32))).expose();
  const itemKey = hkdfSync('sha256', vaultKey, '', context('item-key', frozen.record.id, uint32(0)), 32);
  const cipher = createDecipheriv('aes-256-gcm', Buffer.from(itemKey), nonce).setAuthTag(tag);
  cipher.setAAD(context('record', frozen.vaultId, frozen.record.id, uint32(1), header));
  const padded = Buffer.concat([cipher.update(body), cipher.final()]);
  expect(padded).toHaveLength(512);
  expect(padded.subarray(4, 4 + padded.readUInt32BE()).toString()).toBe(frozen.record.plaintext);
});
