import { IntegrityError } from '@/lib/crypto/errors';
import { hasCode, StrongroomError } from '@/lib/protocol/errors';

/** What the server sent can't be what any member wrote. */
export const tampered = (reason: string): StrongroomError => new StrongroomError('tampered', reason);

/** What the server sent may be genuine, but it isn't the history that this device has verified. */
export const diverged = (reason: string): StrongroomError => new StrongroomError('diverged', reason);

/** For `.catch` on a check of the server's data. */
export function asTampering(error: unknown): never {
  throw hasCode(error, 'invalid_statement') || error instanceof IntegrityError ? tampered(error.message) : error;
}
