import type { Item } from '../item';
import { hostOf } from '../links';

const plain = (text = ''): string => text.trim().toLowerCase();

/** Two ports of one machine are two services. The scheme, `www.` and the path don't tell accounts apart. */
function siteOf({ urls }: Item): string | undefined {
  for (const { url } of urls) {
    const host = hostOf(url);
    if (!host) continue;
    const port = /^\s*(?:[a-z][\w+.-]*:\/\/)?[^/?#]*:(\d+)\s*(?:[/?#]|$)/i.exec(url)?.[1];
    return host.replace(/^www\./, '') + (port && port !== '80' && port !== '443' ? `:${port}` : '');
  }
  return undefined;
}

function marksOf(item: Item): unknown[] {
  const { values } = item;
  const title = plain(item.title);
  const user = plain(values.username || values.email);
  if (item.type === 'login' && user) return [siteOf(item) ?? [title], user];
  if (item.type === 'server' && user && values.machine) return [plain(values.machine), plain(values.domain), user];
  if (item.type === 'card' && /\d{12}/.test(values.number?.replace(/[\s-]/g, '') ?? ''))
    return [values.number?.replace(/[\s-]/g, '')];
  if (item.type === 'api-key' && values.key) return [values.key];
  if (item.type === 'ssh-key' && values.privateKey) return [values.privateKey.trim()];
  const pairs = [...item.fields, ...(item.variables ?? [])].map(({ name, value }) => [name, value]);
  return [title, siteOf(item), Object.entries(values).sort(), pairs.sort(), item.notes];
}

/**
 * The same for items that stand for one account, card or key. Where nothing identifies one, the title and the contents
 * have to match. It may hold secrets. A protected item matches none, since a merge would show what it holds.
 */
export const accountOf = (item: Item): string =>
  item.guarded ? crypto.randomUUID() : item.type + JSON.stringify(marksOf(item));
