import { emptyItem } from '@/lib/items/create';
import type { Collector } from '../../collector';
import type { Importer } from '../../importer';
import { startOfText } from '../../input/csv-start';
import { readMigrationLink } from './otpauth-migration';

const MAX_LINK_LENGTH = 100_000;
const MAX_LISTED_BATCHES = 20;

/** A QR reader may put its own word before each link. */
const LINK = /^(?:QR-Code:)?((?:otpauth|otpauth-migration|steam):\/\/.*)$/is;

/** Which codes of each of Google Authenticator's transfers were seen, by the transfer's id. */
type Transfers = Map<string, { size: number; seen: Set<number> }>;

/** A text file with a link on each line, as authenticator apps export or a QR reader gives. */
export const otpauthLinks: Importer = {
  format: 'otpauth-uris',
  formatName: 'otpauth:// links',

  recognises(file) {
    if (file.options.columns) return false;
    const lines = [...filledLines(startOfText(file))].map(([, line]) => line);
    const links = lines.filter((line) => LINK.test(line));
    // In a table whose first column holds the links, a delimiter follows each.
    return (
      links.length >= lines.length / 2 && links.some((link) => !/[,;\t]/.test(link.replace(/^[^?]*\?|&amp;/g, '')))
    );
  },

  read(file, collector) {
    const transfers: Transfers = new Map();
    const now = Date.now();
    for (const [number, line] of filledLines(file.text ?? '')) {
      const where = `line ${number}`;
      const link = LINK.exec(line)?.[1];
      if (!link) collector.skip(where, 'The line is not an otpauth:// link.');
      else if (link.length > MAX_LINK_LENGTH)
        collector.skip(where, `The link has more than ${MAX_LINK_LENGTH.toLocaleString('en')} characters.`);
      else if (/^otpauth-migration/i.test(link)) addBatch(where, link, transfers, collector, now);
      else addLink(where, link, collector, now);
    }
    for (const { size, seen } of transfers.values()) if (seen.size < size) collector.warn(missingBatches(size, seen));
  },
};

/** Trimmed, with their numbers, and without comments. */
function* filledLines(text: string): Generator<[number, string]> {
  let number = 1;
  let position = 0;
  for (const { 0: content, index } of text.matchAll(/[^\r\n]+/g)) {
    for (; position < index; position++)
      if (text[position] === '\n' || (text[position] === '\r' && text[position + 1] !== '\n')) number++;
    position += content.length;
    const line = content.trim();
    if (line !== '' && !line.startsWith('#')) yield [number, line];
  }
}

function addBatch(where: string, link: string, transfers: Transfers, collector: Collector, now: number): void {
  const batch = readMigrationLink(link);
  if (!batch)
    return collector.skip(where, 'The Google Authenticator link is damaged or cut short. Scan its code again.');
  const transfer = transfers.get(batch.id) ?? { size: batch.size, seen: new Set() };
  transfers.set(batch.id, transfer);
  transfer.seen.add(batch.index);
  for (const [index, account] of batch.links.entries()) {
    const place = `${where}, account ${index + 1}`;
    if (account) addLink(place, account, collector, now);
    else collector.skip(place, 'The account has no secret.');
  }
}

function missingBatches(size: number, seen: Set<number>): string {
  const numbers = Array.from({ length: size > MAX_LISTED_BATCHES ? 0 : size }, (_, index) => index + 1);
  const missing = numbers.filter((number) => !seen.has(number - 1)).join(', ');
  return (
    `Google Authenticator showed ${size} QR codes, and the file has ${seen.size}${missing && ` (missing: ${missing})`}. ` +
    'Scan the others too, or their accounts are left behind.'
  );
}

/** The label is `Issuer:account` or only the account. The link is stored whole. */
function addLink(where: string, link: string, collector: Collector, now: number): void {
  const [, path = '', query = ''] = /^otpauth:\/\/[^/?]*\/?([^?]*)\??(.*)$/is.exec(link) ?? [];
  const label = decoded(path);
  const named = new URLSearchParams(query.replaceAll('&amp;', '&')).get('issuer')?.trim();
  const colon = named && label.startsWith(`${named}:`) ? named.length : label.indexOf(':');
  const issuer = named || label.slice(0, Math.max(colon, 0));
  const username = label.slice(colon + 1).trim();
  const title = issuer || username || (/^steam:/i.test(link) ? 'Steam' : '');
  const item = { ...emptyItem('login', now), title, values: { username, totp: link } };
  collector.add(where, { item, folder: [], pinned: false });
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
