import { Secret, TOTP } from 'otpauth';
import { hasCode, StrongroomError } from '@/lib/protocol/errors';

/** `period` is in seconds, `expiresAt` in milliseconds since 1970. */
export type OneTimeCode = { code: string; period: number; expiresAt: number } | { error: string };

/** The settings as the secret spells them, before any is checked. */
interface Settings {
  key?: string;
  type?: string;
  algorithm?: string;
  digits?: string;
  period?: string;
  encoder?: string;
}

const ALGORITHMS = ['SHA1', 'SHA224', 'SHA256', 'SHA384', 'SHA512'];
const STEAM_ALPHABET = '23456789BCDFGHJKMNPQRTVWXY';
const STEAM_LENGTH = 5;
const MAX_PERIOD = 86_400;

/**
 * `secret` is a base32 key, an `otpauth://` or `steam://` link, or KeeOtp's `key=…&size=…`. Anything that isn't
 * fully understood gives an error, never a guessed code.
 */
export function oneTimeCode(secret: string, now = Date.now()): OneTimeCode {
  try {
    return generate(readSettings(secret.trim()), now);
  } catch (error) {
    if (hasCode(error, 'invalid_input')) return { error: error.message };
    throw error;
  }
}

function refuse(message: string): never {
  throw new StrongroomError('invalid_input', message);
}

function readSettings(text: string): Settings {
  if (/^steam:\/\//i.test(text)) return { key: text.slice('steam://'.length), type: 'steam' };

  const link = /^otpauth:\/\/([^/?]*)[^?]*\??(.*)$/is.exec(text);
  if (link) {
    const get = readQuery(link[2] ?? '');
    return {
      key: get('secret'),
      type: link[1],
      algorithm: get('algorithm'),
      digits: get('digits'),
      period: get('period'),
      encoder: get('encoder'),
    };
  }

  if (/(?:^|&)key=[^=]/i.test(text)) {
    const get = readQuery(text);
    if ((get('encoding') ?? 'base32').toLowerCase() !== 'base32') refuse('Only base32 setup keys are supported.');
    return {
      key: get('key'),
      type: get('type'),
      algorithm: get('otphashmode'),
      digits: get('size'),
      period: get('step'),
    };
  }

  if (text.includes('://')) refuse('This is not an otpauth:// link. Paste that link or the setup key.');
  return { key: text };
}

/** A setting that went unnoticed would give a wrong code, so names match in any case and `&amp;` separates too. */
function readQuery(query: string): (name: string) => string | undefined {
  const pairs = [...new URLSearchParams(query.replace(/&amp;|[?#]/gi, '&'))];
  return (name) => {
    const values = new Set(pairs.filter(([key]) => key.trim().toLowerCase() === name).map(([, value]) => value.trim()));
    if (values.size > 1) refuse(`The link gives “${name}” twice, with different values.`);
    return [...values][0] || undefined;
  };
}

function generate(settings: Settings, now: number): OneTimeCode {
  const type = settings.type?.toLowerCase() ?? 'totp';
  const encoder = settings.encoder?.toLowerCase();
  if (type === 'hotp') refuse('Counter-based (HOTP) codes are not supported.');
  if ((type !== 'totp' && type !== 'steam') || (encoder && encoder !== 'steam'))
    refuse('This kind of one-time code is not supported.');
  const isSteam = type === 'steam' || encoder === 'steam';

  const algorithm = (settings.algorithm ?? 'SHA1').toUpperCase().replace(/^HMAC|[-_]/g, '');
  if (!ALGORITHMS.includes(algorithm)) refuse('The link names a hash other than SHA-1 or SHA-2.');
  const period = wholeNumber(settings.period ?? '30');
  if (!(period >= 1 && period <= MAX_PERIOD)) refuse('The period must be from 1 second to 1 day.');
  // Ten digits hold the whole 31-bit number that Steam spells with its own alphabet.
  const digits = isSteam ? 10 : wholeNumber(settings.digits ?? '6');
  if (!(digits >= 6 && digits <= 10)) refuse('A code must have 6 to 10 digits.');

  const code = TOTP.generate({ secret: readKey(settings.key ?? ''), algorithm, digits, period, timestamp: now });
  const expiresAt = (Math.floor(now / 1000 / period) + 1) * period * 1000;
  return { code: isSteam ? steamCode(Number(code)) : code, period, expiresAt };
}

function wholeNumber(text: string): number {
  return /^\d+$/.test(text) ? Number(text) : NaN;
}

function readKey(text: string): Secret {
  const key = /^([A-Za-z2-7]*)=*$/.exec(text.replace(/\s/g, ''))?.[1];
  if (key === undefined) refuse('The setup key has a character other than the letters A to Z and the digits 2 to 7.');
  if (key.length < 2) refuse('The setup key is missing.');
  return Secret.fromBase32(key);
}

function steamCode(number: number): string {
  const base = STEAM_ALPHABET.length;
  const letterAt = (place: number) => STEAM_ALPHABET.charAt(Math.floor(number / base ** place) % base);
  return Array.from({ length: STEAM_LENGTH }, (_, place) => letterAt(place)).join('');
}
