import { openAsBlob } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { createLink, type LinkSubject } from '@/lib/client/share-links/create-link';
import { listLinks, revokeLink, urlOfLink } from '@/lib/client/share-links/own-links';
import { StrongroomError } from '@/lib/protocol/errors';
import { uuid } from '@/lib/protocol/fields';
import { LINK_LIMITS } from '@/lib/protocol/limits';
import { cannot } from '../file-errors';
import { findItem } from '../find';
import { linkPassphrase } from '../prompts';
import { readInput } from '../read-input';
import { openCatalog, sendEdits } from '../session';
import { print, printJson, say, showBytesProgress, table } from '../terminal';

const UNIT_SECONDS: Record<string, number> = { m: 60, h: 3600, d: 86_400 };

interface CreateFlags {
  text?: boolean;
  file?: string;
  vault?: string;
  withCode?: boolean;
  expires: string;
  views: string;
  passphrase?: boolean;
  name?: string;
  json?: boolean;
}

function secondsOf(text: string): number {
  const [, amount, unit = ''] = /^(\d+)([mhd])$/.exec(text) ?? [];
  if (!amount) throw new StrongroomError('invalid_input', '--expires takes a time such as 30m, 12h or 7d.');
  return Number(amount) * (UNIT_SECONDS[unit] as number);
}

function viewsOf(text: string): number | null {
  if (!/^(\d+|unlimited)$/.test(text))
    throw new StrongroomError('invalid_input', '--views takes a number, or unlimited.');
  return text === 'unlimited' ? null : Number(text);
}

async function fileSubject(path: string): Promise<LinkSubject> {
  if (!(await stat(path).catch(cannot('read', path))).isFile())
    throw new StrongroomError('unreadable_file', `Can't read ${path}: it is not a file.`);
  return { file: await openAsBlob(path), name: basename(path) };
}

export async function create(item: string | undefined, flags: CreateFlags): Promise<void> {
  if ([item, flags.text, flags.file].filter((given) => given !== undefined).length !== 1)
    throw new StrongroomError('invalid_input', "Give one of an item's name, --text and --file.");
  const terms = { seconds: secondsOf(flags.expires), views: viewsOf(flags.views), title: flags.name };
  const { session, catalog } = await openCatalog();
  const passphrase = flags.passphrase ? await linkPassphrase({ confirm: true }) : undefined;
  const subject: LinkSubject =
    item !== undefined
      ? { item: findItem(catalog, item, flags.vault), withCode: flags.withCode }
      : flags.file !== undefined
        ? await fileSubject(flags.file)
        : { text: await readInput('the text', LINK_LIMITS.textLength) };
  const link = await createLink(session, subject, { ...terms, passphrase }, { onProgress: showBytesProgress });
  if (flags.json) printJson(link);
  else print(link.url);
  say(`It expires at ${link.expires_at}. To end it sooner: strongroom share revoke ${link.id}`);
}

export async function list({ json }: { json?: boolean }): Promise<void> {
  const { session } = await openCatalog();
  const links = await listLinks(session);
  const rows = links.map(({ id, title, state, views, max_views, expires_at }) => [
    id,
    title ?? '',
    state,
    max_views === null ? String(views) : `${views} of ${max_views}`,
    expires_at,
  ]);
  if (json) printJson(links);
  else print(table([['ID', 'NAME', 'STATE', 'VIEWS', 'EXPIRES'], ...rows]));
  await sendEdits(session);
}

export async function url(id: string): Promise<void> {
  print(urlOfLink((await openCatalog()).session, id).url);
}

export async function revoke(id: string): Promise<void> {
  if (!uuid.safeParse(id).success)
    throw new StrongroomError('invalid_input', "That is not a link's id. See: strongroom share list");
  const { session } = await openCatalog();
  await revokeLink(session, id);
  say('Revoked.');
  await sendEdits(session);
}
