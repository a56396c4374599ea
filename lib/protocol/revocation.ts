import * as z from 'zod';
import { FORMAT } from '@/lib/crypto/purpose';
import { toUuid } from '@/lib/crypto/encoding';
import { utf8 } from '@/lib/crypto/bytes';
import { sha256 } from '@/lib/crypto/hash';
import { uuid } from './fields';
import { checkSignature, parseStatement, type SignedStatement } from './statement';

/** Carries the token by which a device is known. It gives no access by itself. */
export const DEVICE_HEADER = 'x-strongroom-device';

/** The device works its id out for itself, so a server can't pass another's revocation off as its own. */
export const deviceIdOf = async (token: string): Promise<string> => toUuid(await sha256(utf8(token)));

const revocation = z.strictObject({ format: z.literal(FORMAT), action: z.literal('revoke'), device: uuid });
export type Revocation = z.infer<typeof revocation>;

/** The id of the device that the holder of `signingKey` has revoked. Throws `invalid_statement`. */
export async function verifyRevocation(signed: SignedStatement, signingKey: string): Promise<string> {
  await checkSignature('revocation', signed, signingKey);
  return parseStatement(revocation, signed).device;
}
