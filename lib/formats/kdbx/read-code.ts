import { base32nopad } from '@scure/base';
import { utf8 } from '@/lib/crypto/bytes';
import { readBase64, readHex } from './binary';
import type { Strings } from './database';

/** Strings that hold a secret whether or not the database protects them. */
export const SECRET_KEY = /^(otp|TOTP Seed|(Time|Hmac)Otp-Secret.*|KPEX_PASSKEY_(PRIVATE_KEY_PEM|PRF))$/;

export interface CodeSettings {
  /** In base32. */
  secret: string;
  algorithm?: string;
  digits?: string;
  period?: string;
  encoder?: string;
}

/** A link that KeePassXC and authenticator apps read alike. */
export function codeLink(label: string, settings: CodeSettings): string {
  const query = Object.entries(settings).flatMap(([name, value]: [string, string | undefined]) =>
    value ? `${name}=${encodeURIComponent(value.toWellFormed())}` : [],
  );
  return `otpauth://totp/${encodeURIComponent(label.toWellFormed() || 'Account')}?${query.join('&')}`;
}

const DECODERS = new Map<string, (text: string) => Uint8Array | undefined>([
  ['utf8', utf8],
  ['hex', readHex],
  ['base64', readBase64],
]);
const TIME_OTP_SECRETS = [
  ['TimeOtp-Secret', 'utf8'],
  ['TimeOtp-Secret-Hex', 'hex'],
  ['TimeOtp-Secret-Base32', 'base32'],
  ['TimeOtp-Secret-Base64', 'base64'],
] as const;

/** The entry's time-based code. It removes the strings that it reads; a second code and HmacOtp stay. */
export function takeCode(strings: Strings, label: string): string | undefined {
  const get = (key: string) => strings.get(key)?.value.trim() ?? '';
  const take = (key: string) => {
    const value = get(key);
    strings.delete(key);
    return value;
  };
  const spell = ({ secret, ...rest }: CodeSettings) =>
    Object.values(rest).some(Boolean) ? codeLink(label, { secret, ...rest }) : secret;

  if (get('otp')) return withBase32Key(take('otp'));

  if (get('TOTP Seed')) {
    const [period = '', digits = '', ...more] = get('TOTP Settings').split(';');
    // KeeTrayTOTP may add the address of a time server.
    if (!more.some(Boolean)) take('TOTP Settings');
    const secret = take('TOTP Seed');
    if (secret.includes('://') || (period === '30' && digits === '6')) return secret;
    return spell({ secret, period, ...(digits === 'S' ? { digits: '5', encoder: 'steam' } : { digits }) });
  }

  for (const [key, encoding] of TIME_OTP_SECRETS) {
    const text = strings.get(key)?.value;
    const secret = text && (encoding === 'base32' ? text.trim() : toBase32(text, encoding));
    if (!secret) continue;
    take(key);
    const algorithm = take('TimeOtp-Algorithm').replace(/^HMAC-|-/gi, '');
    return spell({ secret, algorithm, digits: take('TimeOtp-Length'), period: take('TimeOtp-Period') });
  }
  return undefined;
}

function toBase32(text: string, encoding: string): string | undefined {
  const bytes = DECODERS.get(encoding.toLowerCase())?.(text);
  return bytes && base32nopad.encode(bytes);
}

/** KeeOtp2 can hold its key in other encodings. */
function withBase32Key(otp: string): string {
  if (otp.includes('://')) return otp;
  const query = new URLSearchParams(otp.replaceAll('+', '%2B'));
  const key = toBase32(query.get('key') ?? '', query.get('encoding') ?? '');
  if (!key) return otp;
  query.set('key', key);
  query.delete('encoding');
  return query.toString();
}
