import { utf8, writeUint32, type Bytes } from './bytes';

/** The first byte of every envelope, and part of every context. */
export const FORMAT = 1;

/** Every derivation, envelope, hash and signature names one of these. They are part of the stored format. */
export type Purpose =
  | 'auth-key'
  | 'unlock-key'
  | 'recovery-auth-key'
  | 'recovery-wrap-key'
  | 'recovery-checksum'
  | 'account-key-by-password'
  | 'account-key-by-recovery'
  | 'account-key-by-resume'
  | 'identity-key'
  | 'identity'
  | 'vault-key-grant'
  | 'vault-key-commitment'
  | 'vault-chain-key'
  | 'earlier-vault-key'
  | 'summary-key'
  | 'vault-name'
  | 'item-key'
  | 'record'
  | 'attachment-chunk'
  | 'local-key'
  | 'local-name'
  | 'local-value'
  | 'log-entry'
  | 'head'
  | 'tree-root'
  | 'server-slot-key'
  | 'server-slot'
  | 'server-hint-key'
  | 'server-hint'
  | 'server-resume-key'
  | 'server-resume'
  | 'server-token-seed'
  | 'server-next-token'
  | 'server-unknown-salt';

export type ContextField = Uint8Array | string | number;

const labels = new Map<Purpose, Bytes>();

function labelOf(purpose: Purpose): Bytes {
  let label = labels.get(purpose);
  if (!label) labels.set(purpose, (label = utf8(`strongroom/${FORMAT}/${purpose}`)));
  return label;
}

/** The purpose's label and then the fields, each behind its length, so that no two contexts are the same bytes. */
export function context(purpose: Purpose, ...fields: ContextField[]): Bytes {
  const parts = [labelOf(purpose), ...fields.map((field) => (typeof field === 'string' ? utf8(field) : field))];
  const bytes = new Uint8Array(parts.reduce<number>((sum, part) => sum + 4 + sizeOf(part), 0));
  let offset = 0;
  for (const part of parts) {
    writeUint32(bytes, offset, sizeOf(part));
    if (typeof part === 'number') writeUint32(bytes, offset + 4, part);
    else bytes.set(part, offset + 4);
    offset += 4 + sizeOf(part);
  }
  return bytes;
}

const sizeOf = (part: Uint8Array | number): number => (typeof part === 'number' ? 4 : part.length);
