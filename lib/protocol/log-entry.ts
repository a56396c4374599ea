import * as z from 'zod';
import { RECEIVING_KEY_BYTES } from '@/lib/crypto/grant';
import { FORMAT } from '@/lib/crypto/purpose';
import { SIGNING_KEY_BYTES } from '@/lib/crypto/signature';
import { WRAPPED_VAULT_KEY_BYTES } from '@/lib/crypto/vault-key';
import { base64, base64Of, count, hash, uuid } from './fields';

export const RIGHTS = ['read', 'create', 'modify', 'own'] as const;
export type Right = (typeof RIGHTS)[number];

const member = z.strictObject({
  id: uuid,
  signing_key: base64Of(SIGNING_KEY_BYTES),
  receiving_key: base64Of(RECEIVING_KEY_BYTES),
  rights: z.array(z.enum(RIGHTS)).min(1).max(RIGHTS.length),
});
export type Member = z.infer<typeof member>;

/** A place in a chain of heads or of log entries: how long the chain is there, and the hash of its last link. */
export const tip = z.strictObject({ length: count.min(1), hash });
export type Tip = z.infer<typeof tip>;

const sealedName = base64.max(4096);

/** The entry whose hash gives the vault its id. */
export const firstEntry = z.strictObject({
  format: z.literal(FORMAT),
  action: z.literal('create'),
  kind: z.enum(['account', 'password']),
  creator: member,
  generation: hash,
  name: sealedName,
});
export type FirstEntry = z.infer<typeof firstEntry>;

const change = z.discriminatedUnion('action', [
  z.strictObject({ action: z.literal('rename'), name: sealedName }),
  z.strictObject({ action: z.literal('set-member'), member }),
  z.strictObject({ action: z.literal('remove-member'), id: uuid }),
  z.strictObject({
    action: z.literal('rotate'),
    generation: hash,
    earlier_key: base64Of(WRAPPED_VAULT_KEY_BYTES),
    name: sealedName,
  }),
  /** The signer had verified these tips, and the server no longer has them. The entry's own tips are the server's. */
  z.strictObject({ action: z.literal('repair'), lost_head: tip, lost_log: tip }),
  z.strictObject({ action: z.literal('delete') }),
]);
export type LogChange = z.infer<typeof change>;

/** Unknown members are refused, not skipped: one might narrow what the entry allows. */
export const laterEntry = z.strictObject({
  format: z.literal(FORMAT),
  vault: uuid,
  previous: tip,
  /** The vault's newest head when the entry was made. Every later head is judged by this entry. */
  head: tip,
  signer: uuid,
  change,
});
export type LaterEntry = z.infer<typeof laterEntry>;
