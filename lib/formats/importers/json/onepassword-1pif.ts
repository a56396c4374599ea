import { isObject, own, type JsonObject } from '@/lib/items/plain-data';
import { isSet, objectOf, objectsOf, parseJson, textOf } from '../../input/json';
import { checkCount } from '../../limits';
import { NO_FILES, type AttachedFiles, type ImporterWithFiles } from './attached-files';
import type { Draft } from './draft';
import { addDraft } from './entries';
import { addFolderTree } from './folder-tree';
import { readOnePasswordItem } from './onepassword-item';

/** The line after each record. A JSON string holds no line end, so this can't match inside one. */
const SEPARATOR = /[\r\n][ \t]*\*\*\*5642bee8-a5ff-11dc-8314-0800200c9a66\*\*\*/g;
const FOLDER = 'system.folder.Regular';

/** The numbers that 1PUX has for the types that become more than a secure note. */
const CATEGORIES: Record<string, string> = {
  'webforms.WebForm': '001',
  'wallet.financial.CreditCard': '002',
  'identities.Identity': '004',
  'passwords.Password': '005',
  'wallet.computer.Database': '102',
  'wallet.government.DriversLicense': '103',
  'wallet.government.Passport': '106',
  'wallet.government.SsnUS': '108',
  'wallet.computer.Router': '109',
  'wallet.computer.UnixServer': '110',
  'wallet.onlineservices.Email.v2': '111',
};

export const onePasswordPif: ImporterWithFiles = {
  format: '1password-1pif',
  formatName: '1Password 1PIF',

  recognises: (file) =>
    /^\s*\{/.test(file.text ?? '') && (file.text?.search(SEPARATOR) !== -1 || 'secureContents' in objectOf(file.json)),

  read(file, collector, files = NO_FILES) {
    const records = splitRecords(file.text ?? '');
    const folders = addFolderTree(
      collector,
      objectsOf(records.map(({ value }) => value))
        .filter(({ typeName }) => typeName === FOLDER)
        .map(({ uuid, folderUuid, title }) => ({ id: uuid, parent: folderUuid, name: title })),
    );
    for (const { where, value } of records) {
      if (!isObject(value)) collector.skip(where, 'The record is not valid JSON. It may be damaged or cut short.');
      else if (value.typeName === FOLDER) continue;
      else if (textOf(value.typeName).startsWith('system.'))
        collector.skip(where, 'The record is a saved search or the trace of a deleted item.');
      else if (typeof value.encrypted === 'string')
        collector.skip(where, 'The record is encrypted. Export from 1Password again, without encryption.');
      else {
        const draft = readRecord(value, files);
        draft.place([folders.get(value.folderUuid ?? value.folder)]);
        addDraft(collector, where, draft);
      }
    }
  },
};

function splitRecords(text: string): { where: string; value: unknown }[] {
  const records: { where: string; value: unknown }[] = [];
  const linesIn = (part: string) => part.match(/\r{0,2}\n|\r/g)?.length ?? 0;
  let line = 1;
  let start = 0;
  const take = (end: number) => {
    const part = text.slice(start, end);
    const blank = part.search(/\S/);
    if (blank >= 0)
      records.push({ where: `line ${line + linesIn(part.slice(0, blank))}`, value: parseJson(part).value });
    checkCount(records.length, 'items');
    line += linesIn(part);
  };
  for (const match of text.matchAll(SEPARATOR)) {
    take(match.index + 1);
    start = match.index + match[0].length;
  }
  take(text.length);
  return records;
}

/** 1Password for Windows writes `overview`, `details` and `category`; the Mac's has `secureContents` and `typeName`. */
function readRecord(record: JsonObject, files: AttachedFiles): Draft {
  const open = { ...record, ...objectOf(record.openContents), ...objectOf(record.overview) };
  const details = objectOf(record.secureContents ?? record.details);
  const category = own(CATEGORIES, textOf(record.typeName)) ?? textOf(record.category);
  const attached = files.inFolder(`attachments/${textOf(record.uuid)}`);
  const { documentAttributes, ...withoutDocument } = details;

  const draft = readOnePasswordItem(
    category,
    open.title,
    attached.length > 0 ? withoutDocument : details,
    () => undefined,
  );
  for (const { url, u } of [...objectsOf(details.URLs), ...objectsOf(open.URLs)]) draft.addUrl(url ?? u);
  draft.addUrl(open.location ?? open.url);
  draft.addTags(open.tags);
  draft.setDates(record.createdAt ?? record.created, record.updatedAt ?? record.updated);
  draft.pinned = isSet(open.faveIndex ?? open.fave);
  for (const file of attached) draft.attach(file.name, file);
  if (isSet(record.trashed)) draft.trash();
  return draft;
}
