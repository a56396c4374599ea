import { randomBytes } from '@/lib/crypto/bytes';
import { toBase64 } from '@/lib/crypto/encoding';
import type { ExportedFile, ExportVault } from '../exporter';
import { IMPORT_LIMITS } from '../limits';
import { readHex } from './binary';
import type { Keystream } from './ciphers';
import type { GroupExtras } from './extras';
import type { Content } from './seal-container';
import { customData, entryXml, type PlacedExport } from './write-entry';
import { shownName, textElement } from './xml-text';

const ICON = { folder: 48, bin: 43 } as const;

interface GroupNode {
  name: string;
  uuid: string;
  icon: number;
  groups: Map<string, GroupNode>;
  entries: PlacedExport[];
}

const generateUuid = () => toBase64(randomBytes(16));

function newGroup(name: string, icon: number = ICON.folder): GroupNode {
  return { name, uuid: generateUuid(), icon, groups: new Map(), entries: [] };
}

/** Under a vault's own group the deepest folders would pass the limit of an import, so the last two are joined. */
export function groupPath(vaults: ExportVault[], vault: ExportVault, folder: string[]): string[] {
  const path = vaults.length > 1 ? [vault.name, ...folder] : folder;
  const last = IMPORT_LIMITS.depth - 1;
  return path.length > IMPORT_LIMITS.depth ? [...path.slice(0, last), path.slice(last).join(' / ')] : path;
}

export function databaseContent(vaults: ExportVault[]): Content {
  const root = newGroup(vaults.length === 1 ? (vaults[0]?.name ?? '') : 'Strongroom');
  const bin = newGroup('Recycle Bin', ICON.bin);
  const groupAt = (path: string[]) =>
    path.reduce((parent, name) => {
      const group = parent.groups.get(name) ?? newGroup(name);
      parent.groups.set(name, group);
      return group;
    }, root);

  const files: ExportedFile[] = [];
  const uuids = new Set<string>();
  for (const vault of vaults) {
    groupAt(groupPath(vaults, vault, []));
    for (const { path } of vault.folders) groupAt(groupPath(vaults, vault, path));
    for (const entry of vault.entries) {
      const id = readHex(entry.id.replaceAll('-', ''));
      const uuid = id?.length === 16 && !uuids.has(toBase64(id)) ? toBase64(id) : generateUuid();
      uuids.add(uuid);
      const path = groupPath(vaults, vault, entry.folder);
      const placed = { entry, uuid, firstFile: files.length };
      if (entry.item.trashedAt === undefined) groupAt(path).entries.push(placed);
      else bin.entries.push({ ...placed, trashedFrom: path });
      files.push(...entry.files);
    }
  }
  return { files, xml: (mask) => documentXml(root, bin, mask) };
}

function* documentXml(root: GroupNode, bin: GroupNode, mask: Keystream): Generator<string> {
  const meta = Object.entries({
    Generator: 'Strongroom',
    DatabaseName: shownName(root.name),
    RecycleBinEnabled: 'True',
    RecycleBinUUID: bin.uuid,
    // Otherwise KeePass cuts an entry's history at its next edit.
    HistoryMaxItems: '-1',
    HistoryMaxSize: '-1',
  }).map(([name, text]) => textElement(name, text));
  yield `<?xml version="1.0" encoding="utf-8" standalone="yes"?>\n<KeePassFile><Meta>${meta.join('')}</Meta><Root>\n`;
  yield* groupXml(root, mask, [bin]);
  yield '</Root></KeePassFile>\n';
}

function* groupXml(group: GroupNode, mask: Keystream, more: GroupNode[] = []): Generator<string> {
  const name: GroupExtras = { shown: shownName(group.name), value: group.name };
  yield `<Group><UUID>${group.uuid}</UUID>${textElement('Name', name.shown)}<IconID>${group.icon}</IconID>`;
  if (group.icon === ICON.bin) yield '<EnableAutoType>false</EnableAutoType><EnableSearching>false</EnableSearching>';
  if (name.shown !== name.value) yield customData(name);
  for (const entry of group.entries) yield entryXml(entry, mask);
  for (const inner of [...group.groups.values(), ...more]) yield* groupXml(inner, mask);
  yield '</Group>\n';
}
