import { appendFileSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const ADDRESS = /\b\d{1,3}(?:\.\d{1,3}){3}\b|(?<![\w:])::1\b|\b2001:db8:|::ffff:/i;
const ACCESS_TOKEN = /eyJ[\w-]+\.eyJ[\w-]+/;

const listOf = () => join(String(process.env.TEST_MAIL_DIR), 'secrets');

/**
 * Notes tokens, seeds or codes that the shared server's database and log must not hold when the run ends.
 * @param {...string} secrets
 */
export function mustNotLeak(...secrets) {
  if (process.env.TEST_MAIL_DIR) appendFileSync(listOf(), secrets.map((secret) => `${secret}\n`).join(''));
}

/** Those, and the token in every link that was mailed. */
export function secretsOfRun() {
  const folder = String(process.env.TEST_MAIL_DIR);
  const mails = readdirSync(folder, { recursive: true }).filter((name) => String(name).endsWith('.eml'));
  const texts = mails.map((name) =>
    readFileSync(join(folder, String(name)), 'utf8')
      .replace(/=\r\n/g, '')
      .replaceAll('=3D', '='),
  );
  const mailed = texts.flatMap((text) => text.match(/(?<=https?:\/\/\S+[=/#])[\w-]{43}\b/g) ?? []);
  return [
    ...new Set([
      ...mailed,
      ...(existsSync(listOf()) ? readFileSync(listOf(), 'utf8').split('\n').filter(Boolean) : []),
    ]),
  ];
}

/**
 * What `text`, a log or a dump with bytes in hex, holds of addresses, access tokens and `secrets`.
 * @param {string} text
 * @param {string[]} secrets
 */
export function findLeaks(text, secrets) {
  // Ciphertext is long and random, and would now and then spell a short address.
  const shortValues = text.match(/(?<=\\x)[\da-f]{14,200}\b/g) ?? [];
  const readable = shortValues
    .map((hex) => Buffer.from(hex, 'hex').toString('latin1'))
    .filter((value) => /^[ -~]+$/.test(value));
  const searched = `${text}\n${readable.join('\n')}`;
  const formsOf = (/** @type {string} */ secret) => [
    secret,
    Buffer.from(secret).toString('hex'),
    ...(secret.length >= 22 ? [Buffer.from(secret, 'base64url').toString('hex')] : []),
  ];
  return [
    ...[ADDRESS, ACCESS_TOKEN].flatMap((pattern) => pattern.exec(searched)?.[0] ?? []),
    ...secrets.filter((secret) => formsOf(secret).some((form) => searched.includes(form))),
  ];
}
