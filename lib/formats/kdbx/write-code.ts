import { oneTimeCode } from '@/lib/items/one-time-code';
import { codeLink } from './read-code';

const TIMES = [59_000, 1_700_000_000_000];

/**
 * The `otp` string for KeePassXC, which ignores settings that it doesn't know and would then show wrong codes.
 * Undefined if no link that it reads gives this secret's codes.
 */
export function otpString(totp: string, label: string): string | undefined {
  const text = totp.trim();
  const pairs = [...new URLSearchParams(text.replace(/&amp;|[?#]/gi, '&'))];
  const get = (...names: string[]) => pairs.find(([name]) => names.includes(name.trim().toLowerCase()))?.[1].trim();

  const isSteam = /^(otpauth:\/\/)?steam[:/]/i.test(text) || /^steam$/i.test(get('encoder', 'type') ?? '');
  const algorithm = get('algorithm', 'otphashmode')
    ?.toUpperCase()
    .replace(/^HMAC|[-_]/g, '');
  if (algorithm && !['SHA1', 'SHA256', 'SHA512'].includes(algorithm)) return undefined;
  const settings = {
    secret: (get('secret', 'key') || text.replace(/^steam:\/\//i, '')).replace(/[\s=]/g, '').toUpperCase(),
    period: get('period', 'step') || '30',
    digits: isSteam ? '5' : get('digits', 'size') || '6',
    algorithm,
    encoder: isSteam ? 'steam' : undefined,
  };
  const link = codeLink(label, settings);
  const givesSameCode = (time: number) => {
    const [theirs, ours] = [oneTimeCode(link, time), oneTimeCode(totp, time)];
    return 'code' in theirs && 'code' in ours && theirs.code === ours.code;
  };
  return TIMES.every(givesSameCode) ? link : undefined;
}
