import { wrapAccountKey } from '@/lib/crypto/account-key';
import { toBase64 } from '@/lib/crypto/encoding';
import { Secret } from '@/lib/crypto/secret';
import type { ResponseOf } from '@/lib/protocol/api/endpoint';
import { factorApi, type AddedFactor } from '@/lib/protocol/api/factors';
import type { PasskeyAttestation } from '@/lib/protocol/api/passkey-fields';
import { pinProofOf, proofOf, withFullProof } from '../account/confirm';
import type { Session } from '../account/session';
import { refreshUnlockKeys } from '../account/unlock-keys';

export const listFactors = ({ connection }: Session): Promise<ResponseOf<typeof factorApi.listFactors>> =>
  connection.call(factorApi.listFactors, {});

/** `link` is what the QR code holds. */
export async function startTotp(
  session: Session,
  password: string,
): Promise<{ token: string; seed: string; link: string }> {
  const { token, seed } = await withFullProof(session, password, (body) =>
    session.connection.call(factorApi.startTotp, { body }),
  );
  return {
    token,
    seed,
    link: `otpauth://totp/Strongroom:${encodeURIComponent(session.email)}?secret=${seed}&issuer=Strongroom`,
  };
}

export const finishTotp = ({ connection }: Session, token: string, code: string): Promise<AddedFactor> =>
  connection.call(factorApi.finishTotp, { body: { token, code } });

export const startPasskey = (session: Session, password: string): Promise<ResponseOf<typeof factorApi.startPasskey>> =>
  withFullProof(session, password, (body) => session.connection.call(factorApi.startPasskey, { body }));

export const finishPasskey = (
  { connection }: Session,
  name: string,
  passkey: PasskeyAttestation,
): Promise<AddedFactor> => connection.call(factorApi.finishPasskey, { body: { name: name.trim(), passkey } });

/** `prf` is the passkey's PRF output; null stops it unlocking. Letting it unlock ends any duress password. */
export async function setPasskeyUnlock(
  session: Session,
  password: string,
  fid: string,
  prf: Uint8Array | null,
): Promise<void> {
  const wrapped_account_key = prf && toBase64(await wrapAccountKey(new Secret('passkey', prf), session.secret));
  await session.connection.call(factorApi.setPasskeyUnlock, {
    params: { fid },
    body: { ...(await proofOf(session, password)), wrapped_account_key },
  });
  await refreshUnlockKeys(session);
}

export async function removeFactor(session: Session, password: string, fid: string): Promise<void> {
  await withFullProof(session, password, (body) =>
    session.connection.call(factorApi.removeFactor, { params: { fid }, body }),
  );
  await refreshUnlockKeys(session);
}

export const replaceBackupCodes = async (session: Session, password: string): Promise<string[]> =>
  (await withFullProof(session, password, (body) => session.connection.call(factorApi.replaceBackupCodes, { body })))
    .backup_codes;

export const pinState = ({ connection }: Session): Promise<ResponseOf<typeof factorApi.getPin>> =>
  connection.call(factorApi.getPin, {});

/** Null removes it. */
export async function setPin(session: Session, password: string, pin: string | null): Promise<void> {
  const pin_proof = pin === null ? null : await pinProofOf(session, pin);
  await session.connection.call(factorApi.setPin, { body: { ...(await proofOf(session, password)), pin_proof } });
}
