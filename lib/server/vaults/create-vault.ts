import { fromBase64, toBase64 } from '@/lib/crypto/encoding';
import type { InputOf } from '@/lib/protocol/api/endpoint';
import { signedVault, type SignedVault, type vaultApi, type VaultJson } from '@/lib/protocol/api/vaults';
import { StrongroomError } from '@/lib/protocol/errors';
import { describeIssue } from '@/lib/protocol/fields';
import { follows, verifyHead } from '@/lib/protocol/head';
import { LIMITS } from '@/lib/protocol/limits';
import { startMembership, type Membership } from '@/lib/protocol/membership';
import { invalid } from '@/lib/protocol/statement';
import { emptyBucketHashes, rootOf } from '@/lib/protocol/tree';
import type { Caller } from '../auth/authenticate';
import { db, type Transaction } from '../db/client';
import { whenTaken } from '../db/unique-violation';
import { announceVault } from '../live/announce';
import { notHiddenFrom } from '../travel/hidden';
import { lockAccount } from './access';
import { getVault, NAME_TAKEN } from './vaults';

type Request = InputOf<typeof vaultApi.createVault>['body'];

export async function createSignedVault(
  tx: Transaction,
  accountId: string,
  kind: Membership['kind'],
  { entry, head: signedHead, encrypted_key: encryptedKey }: SignedVault,
  type: Request['type'] = 'personal',
): Promise<string> {
  const state = await startMembership(entry);
  const account = await tx.account.findUniqueOrThrow({ where: { id: accountId } });
  const { id, signing_key, receiving_key } = state.creator;
  if (
    id !== accountId ||
    signing_key !== toBase64(account.signingKey) ||
    receiving_key !== toBase64(account.receivingKey)
  )
    throw invalid("The first log entry does not name this account's id and keys.");
  if (state.kind !== kind) throw invalid(`The first log entry must be of the kind "${kind}".`);
  const head = await verifyHead(signedHead, [state]);
  if (!follows(head, null) || head.root !== (await rootOf(emptyBucketHashes())))
    throw invalid('The first head must have the sequence number 1 and cover no records.');
  await tx.vault
    .create({
      data: {
        id: state.vaultId,
        kind,
        type,
        creatorId: accountId,
        seq: head.seq,
        headHash: fromBase64(head.tip.hash),
        logLength: state.tip.length,
        logHash: fromBase64(state.tip.hash),
        buckets: emptyBucketHashes(),
        members: { create: { accountId, encryptedKey } },
        log: { create: { position: state.tip.length, ...entry } },
        heads: { create: { seq: head.seq, ...signedHead } },
      },
    })
    .catch(whenTaken('This vault exists already.'));
  await announceVault(tx, state.vaultId);
  return state.vaultId;
}

async function createAppVault(tx: Transaction, accountId: string, request: Request): Promise<string> {
  const { name, type, encrypted_key: encryptedKey } = request;
  if (!name) throw new StrongroomError('invalid_request', 'name: an app vault needs a name');
  const id = crypto.randomUUID();
  await tx.vault
    .create({
      data: { id, kind: 'app', name, type, creatorId: accountId, members: { create: { accountId, encryptedKey } } },
    })
    .catch(whenTaken(NAME_TAKEN));
  return id;
}

export async function createVault(caller: Caller, request: Request): Promise<VaultJson> {
  const { accountId } = caller;
  const id = await db().$transaction(async (tx) => {
    await lockAccount(tx, accountId);
    const made = { creatorId: accountId, deletedAt: null, kind: { not: 'account' as const } };
    const shown = await tx.vault.count({ where: { ...made, ...notHiddenFrom(caller) } });
    // As with the quota, what is hidden counts only beyond a limit of its own.
    if (shown >= LIMITS.vaultsPerAccount || (await tx.vault.count({ where: made })) >= 2 * LIMITS.vaultsPerAccount)
      throw new StrongroomError('too_large', 'An account may create 1,000 vaults.');
    if (!request.entry && !request.head) return createAppVault(tx, accountId, request);

    if (request.name)
      throw new StrongroomError('invalid_request', "name: a password vault's name is sealed in its log");
    const signed = signedVault.safeParse(request);
    if (!signed.success) throw new StrongroomError('invalid_request', describeIssue(signed.error, 'body'));
    return createSignedVault(tx, accountId, 'password', signed.data, request.type);
  });
  return getVault({ id, accountId });
}
