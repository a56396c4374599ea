import { emptyItem, newField } from '@/lib/items/create';
import type { EarlierPassword, Item } from '@/lib/items/item';
import type { Collector } from '../../collector';
import type { Importer } from '../../importer';
import { child, childrenNamed, childText, readXml, rootName, type XmlElement } from '../../input/xml';
import { codeLink } from '../../kdbx/read-code';
import { checkCount, checkUnpacked } from '../../limits';
import { localTime, unknownFields, unreadChildren } from './loose-parts';

const TIMES = ['ctime', 'atime', 'xtime', 'ltime', 'pmtime', 'rmtime'].flatMap((name) => [name, `${name}x`]);
const CODE = ['twofactorkey', 'totplength', 'totptimestep', 'totpconfig', 'totpstarttime'];
const BOOKKEEPING = ['uuid', 'dca', 'shiftdca', 'protected', 'kbshortcut'];
/** By element: the field's name, and whether it may hold a secret. */
const FIELDS = new Map<string, [string, boolean]>([
  ['autotype', ['Auto-type', true]],
  ['runcommand', ['Run command', true]],
  ['xtime_interval', ['Days until a new password expires', false]],
  ['passwordpolicyname', ['Password policy', false]],
  ['symbols', ['Password symbols', false]],
]);
const PLACED = ['group', 'title', 'username', 'password', 'url', 'email', 'notes', 'pwhistory', 'passwordpolicy'];
const KNOWN = [...PLACED, ...TIMES, ...BOOKKEEPING, ...FIELDS.keys()];

interface Found {
  where: string;
  group: string;
  item: Item;
  /** Set if a password that looks like a link to another entry is none. */
  plain: boolean;
}

export const passwordSafeXmlImporter: Importer = {
  format: 'passwordsafe-xml',
  formatName: 'Password Safe XML',
  recognises: (file) => rootName(file.text) === 'passwordsafe',
  read(file, collector) {
    const found: Found[] = [];
    const root = readXml(file.text ?? '', {
      take(element, [top]) {
        element.name = element.name.toLowerCase();
        if (element.name !== 'entry') return false;
        const item = readItem(element, top?.attributes.delimiter);
        const plain = element.attributes.normal === 'true';
        checkCount(
          found.push({ where: `line ${element.line}`, group: childText(element, 'group'), item, plain }),
          'items',
        );
        return true;
      },
      onComment(text, line) {
        if (!text.includes('contains invalid XML character')) return;
        collector.warn(`Above line ${line}: Password Safe left out a value that XML can’t hold. Copy it over by hand.`);
      },
    });
    followLinks(found, collector);
    for (const { where, group, item } of found) collector.add(where, { item, folder: folderOf(group), pinned: false });
    for (const { text } of childrenNamed(child(root, 'emptygroups'), 'egname')) collector.addFolder(folderOf(text));
  },
};

/** Dots part the levels. One that follows a backslash, or that another dot follows, belongs to the name. */
function folderOf(group: string): string[] {
  const names = group.split(/(?<!\\)\.(?!\.)/);
  return names.map((name) => name.replaceAll('\\.', '.').trim()).filter(Boolean);
}

/** Before release 3.26 a time was a `date` and a `time`, in an element without the x. */
function timeOf(element: XmlElement, name: string): number | undefined {
  const old = child(element, name);
  return localTime(childText(element, `${name}x`) || `${childText(old, 'date')}T${childText(old, 'time')}`);
}

/** `delimiter` stands for the line ends of notes. */
function readItem(element: XmlElement, delimiter: string | undefined): Item {
  const get = (name: string) => childText(element, name);
  const totp = codeOf(element);
  const values = { username: get('username'), email: get('email'), password: get('password'), totp };
  const notes = delimiter ? get('notes').replaceAll(delimiter, '\n') : get('notes');
  const [passwordChangedAt, modifiedAt] = [timeOf(element, 'pmtime'), timeOf(element, 'rmtime')];
  const expiresAt = timeOf(element, 'xtime') ?? timeOf(element, 'ltime');
  const passwordHistory = historyOf(element, passwordChangedAt);
  const isLogin = !notes || get('url') || passwordHistory.length > 0 || Object.values(values).some(Boolean);
  const item = emptyItem(isLogin ? 'login' : 'note', timeOf(element, 'ctime') ?? passwordChangedAt ?? modifiedAt);

  const policy = child(element, 'passwordpolicy')?.children.map(({ name, text }) => `${name.slice(2)}=${text}`);
  return {
    ...item,
    title: get('title'),
    values,
    urls: [{ url: get('url') }],
    notes,
    fields: [
      ...[...FIELDS].flatMap(([key, [name, hidden]]) => (get(key) ? newField(name, get(key), hidden) : [])),
      ...(policy?.length ? [newField('Password policy', policy.join(', '))] : []),
      ...unknownFields(unreadChildren(element, totp ? [...KNOWN, ...CODE] : KNOWN)),
    ],
    updatedAt: Math.max(item.createdAt, passwordChangedAt ?? 0, modifiedAt ?? 0),
    ...(passwordChangedAt && { passwordChangedAt }),
    ...(expiresAt && { expiresAt }),
    ...(passwordHistory.length > 0 && { passwordHistory }),
  };
}

/** Empty for another hash or start of time than the usual, whose settings then stay as fields. */
function codeOf(element: XmlElement): string {
  const [secret = '', digits, period, config = '', start = ''] = CODE.map((name) => childText(element, name).trim());
  if (!secret || Number(config) !== 0 || !/^(0?|1970-01-01T00:00:00Z?)$/.test(start)) return '';
  return digits || period ? codeLink(childText(element, 'title'), { secret, digits, period }) : secret;
}

/** The file has the oldest first, each with the time when it was set. */
function historyOf(element: XmlElement, changedAt: number | undefined): EarlierPassword[] {
  const entries = childrenNamed(child(child(element, 'pwhistory'), 'history_entries'), 'history_entry');
  return entries
    .map((entry, index) => {
      const next = entries[index + 1];
      return { password: childText(entry, 'oldpassword'), until: (next ? timeOf(next, 'changed') : changedAt) ?? 0 };
    })
    .filter(({ password }) => password !== '')
    .reverse();
}

/** An alias's password is `[[group:title:user]]`, and a shortcut's `[~group:title:user~]`. */
function followLinks(found: Found[], collector: Collector): void {
  const bases = new Map(
    found.map(({ group, item }) => [`${group}:${item.title}:${item.values.username}`, { ...item }]),
  );
  let copied = 0;
  for (const { where, item, plain } of found) {
    const link = item.values.password ?? '';
    const [, alias, shortcut] = /^\[(?:\[(.*)\]|~(.*)~)\]$/s.exec(link) ?? [];
    const target = alias ?? shortcut;
    if (plain || !target?.includes(':')) continue;
    const base = bases.get(target);
    if (!base) {
      collector.warn(
        `In ${collector.within}${where}: the password links to an entry that the file lacks, and is kept as text.`,
      );
      continue;
    }
    const { password = '', totp = '' } = base.values;
    checkUnpacked((copied += password.length + totp.length + (base.urls[0]?.url.length ?? 0)));
    item.values = { ...item.values, password, totp: item.values.totp || totp };
    if (shortcut !== undefined && !item.urls[0]?.url) item.urls = base.urls;
    item.fields.push(newField('Password (reference)', link));
  }
}
