import { utf8 } from '@/lib/crypto/bytes';
import { toBase64 } from '@/lib/crypto/encoding';
import { emptyItem } from '@/lib/items/create';
import type { Item } from '@/lib/items/item';
import type { ExportEntry } from '../exporter';
import type { Keystream } from './ciphers';
import { EXTRAS_KEY, type EntryExtras } from './extras';
import { layOutItem, UniqueNames, type Layout } from './lay-out-item';
import { writeTime } from './times';
import { shownName, textElement, xmlJson } from './xml-text';

export interface PlacedExport {
  entry: ExportEntry;
  /** In base64. */
  uuid: string;
  /** The index of its first attachment in the file. */
  firstFile: number;
  /** Set if it is in the recycle bin. */
  trashedFrom?: string[];
}

export function customData(extras: unknown): string {
  return `<CustomData><Item><Key>${EXTRAS_KEY}</Key>${textElement('Value', xmlJson(extras))}</Item></CustomData>`;
}

export function entryXml({ entry, uuid, firstFile, trashedFrom }: PlacedExport, mask: Keystream): string {
  const names = new UniqueNames();
  const files = entry.files.map(({ name }) => {
    const wanted = shownName(name) || 'attachment';
    return { shown: names.claim(wanted, (number) => `(${number}) ${wanted}`), value: name };
  });
  const renamed = files.filter(({ shown, value }) => shown !== value);
  const layout = layOutItem(entry.item, entry.pinned);
  Object.assign(layout.extras, { files: renamed.length > 0 ? renamed : undefined, folder: trashedFrom });

  // Values are masked in the order in which they stand in the document.
  const current = versionXml(uuid, layout, mask);
  const binaries = files.map(
    ({ shown }, index) => `<Binary>${textElement('Key', shown)}<Value Ref="${firstFile + index}"/></Binary>`,
  );
  const history = historyOf(entry.item).map((old) => `<Entry>${versionXml(uuid, old, mask)}</Entry>`);
  return `<Entry>${current}${binaries.join('')}<History>${history.join('')}</History></Entry>\n`;
}

/** The oldest first. A password that no earlier version has gets a version of its own, so that KeePass shows it. */
function historyOf(item: Item): Layout[] {
  const { earlier = [], passwordHistory = [], title, values } = item;
  const layOut = (version: Item, role: EntryExtras['role']) => {
    const layout = layOutItem(version);
    return { ...layout, extras: { ...layout.extras, role } };
  };
  const shown = new Set(earlier.map((version) => version.values.password));
  const standIns = passwordHistory
    .filter(({ password }) => !shown.has(password))
    .map(({ password, until }) => ({
      ...emptyItem('login', until),
      title,
      values: { ...(values.username && { username: values.username }), password },
    }));
  return [...earlier.map((old) => layOut(old, 'earlier')), ...standIns.map((old) => layOut(old, 'password'))].reverse();
}

function versionXml(uuid: string, { strings, tags, extras }: Layout, mask: Keystream): string {
  const updated = writeTime(extras.updatedAt);
  const times = Object.entries({
    CreationTime: writeTime(extras.createdAt),
    LastModificationTime: updated,
    LastAccessTime: updated,
    ExpiryTime: extras.expiresAt === undefined ? updated : writeTime(extras.expiresAt),
    Expires: extras.expiresAt === undefined ? 'False' : 'True',
    LocationChanged: updated,
  }).map(([name, text]) => textElement(name, text));
  const values = [...strings].map(([key, text]) => {
    const value = text.protected
      ? `<Value Protected="True">${toBase64(mask(utf8(text.value)))}</Value>`
      : textElement('Value', text.value);
    return `<String>${textElement('Key', key)}${value}</String>`;
  });
  const head = `<UUID>${uuid}</UUID>${textElement('Tags', tags.join(';'))}<Times>${times.join('')}</Times>`;
  return head + values.join('') + customData(extras);
}
