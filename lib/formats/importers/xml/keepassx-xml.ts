import { emptyItem } from '@/lib/items/create';
import type { Item } from '@/lib/items/item';
import type { Collector } from '../../collector';
import type { Importer } from '../../importer';
import { child, childText, readXml, rootName, type XmlElement } from '../../input/xml';
import { readBase64 } from '../../kdbx/binary';
import { checkCount } from '../../limits';
import type { ImportEntry } from '../../types';
import { localTime, unknownFields, unreadChildren } from './loose-parts';

const KNOWN = 'title username password url comment bindesc bin icon creation lastaccess lastmod expire'.split(' ');
/** database above the groups; entry, comment and br below. */
const EXTRA_DEPTH = 4;
/** KeePass 1.x writes "never" as a day in 2999. */
const NEVER = Date.UTC(2999, 0);

/** KeePassX 0.4. Later releases write KeePass 2's XML. */
export const keePassXXmlImporter: Importer = {
  format: 'keepassx-xml',
  formatName: 'KeePassX XML',
  recognises: ({ text }) => rootName(text) === 'database' && /KEEPASSX_DATABASE|<group>\s*<title/.test(text ?? ''),
  read(file, collector) {
    // A group's title may follow its entries, so paths are worked out at the end.
    const found: { groups: XmlElement[]; where: string; entry?: Omit<ImportEntry, 'folder'> }[] = [];
    const counts = { items: 0, folders: 0 };
    readXml(file.text ?? '', {
      extraDepth: EXTRA_DEPTH,
      take(element, ancestors) {
        if (element.name !== 'entry' && element.name !== 'group') return false;
        const kind = element.name === 'entry' ? 'items' : 'folders';
        checkCount(++counts[kind], kind);
        const groups = [...ancestors, element].filter(({ name }) => name === 'group');
        const where = `line ${element.line}`;
        found.push({ groups, where, entry: kind === 'items' ? readEntry(element, where, collector) : undefined });
        return true;
      },
    });
    for (const { groups, where, entry } of found) {
      const folder = groups.map((group) => childText(group, 'title').trim() || 'Unnamed group');
      if (entry) collector.add(where, { ...entry, folder });
      else collector.addFolder(folder);
    }
  },
};

function readEntry(element: XmlElement, where: string, collector: Collector): Omit<ImportEntry, 'folder'> {
  const get = (name: string) => childText(element, name);
  const [username, password, url] = [get('username'), get('password'), get('url')];
  const notes = commentOf(child(element, 'comment'));
  const updatedAt = localTime(get('lastmod'));
  const expiresAt = localTime(get('expire')) ?? NEVER;
  const blank = emptyItem(
    notes && !(username || password || url) ? 'note' : 'login',
    localTime(get('creation')) ?? updatedAt,
  );
  const item: Item = {
    ...blank,
    title: get('title'),
    values: { username, password },
    urls: [{ url }],
    notes,
    fields: unknownFields(unreadChildren(element, KNOWN)),
    updatedAt: updatedAt ?? blank.createdAt,
    ...(expiresAt < NEVER && { expiresAt }),
  };
  if (get('bin') === '' && get('bindesc') === '') return { item, pinned: false };
  const bytes = readBase64(get('bin'));
  if (!bytes) collector.warn(`In ${collector.within}${where}: the attachment is damaged, and is left out.`);
  return { item, pinned: false, files: bytes ? [{ name: get('bindesc'), bytes }] : [] };
}

/** Its line ends are `<br/>`. */
function commentOf(comment: XmlElement | undefined): string {
  if (!comment) return '';
  const starts = [0, ...comment.children.map(({ offset }) => offset)];
  return starts.map((start, index) => comment.text.slice(start, starts[index + 1])).join('\n');
}
