import { foldLogin } from '@/lib/protocol/api/auth';
import { StrongroomError } from '@/lib/protocol/errors';
import { LIMITS } from '@/lib/protocol/limits';

/** Without what a mail server could read as a second address, a route or a comment. */
const PLAIN = /^[^\s@<>()[\],;:"\\]+@[^\s@<>()[\],;:"\\]+$/;

export const isPlainAddress = (address: string): boolean => address.length <= LIMITS.emailLength && PLAIN.test(address);

/** The stored form. It is checked after folding, which can turn a look-alike into a second `@`. */
export function addressOf(text: string): string {
  const address = foldLogin(text);
  if (isPlainAddress(address)) return address;
  throw new StrongroomError('invalid_request', 'email: must be one plain address, such as name@example.com');
}

/**
 * Most servers deliver name+anything to name, so limits on mail to strangers count all such forms as one. The plain
 * name has its own count, which nobody can use up with mail that is for another address.
 */
export const mailboxOf = (address: string): string => address.replace(/\+[^@]*@/, '+@');
