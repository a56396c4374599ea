import { concat, equalBytes } from '@/lib/crypto/bytes';
import { toHex } from '@/lib/crypto/encoding';
import { hasCode, StrongroomError } from '@/lib/protocol/errors';
import { child, childrenNamed, childText, readXml, type XmlElement } from '../input/xml';
import { checkCount } from '../limits';
import { readBase64 } from './binary';
import { autoTypeField, splitTags, type Database, type Entry, type Group, type Version } from './database';
import { damaged } from './errors';
import { EXTRAS_KEY } from './extras';
import { gunzip } from './gunzip';
import type { Container } from './open-container';
import { readTime } from './times';

/** KeePassFile, Root and the root group above the groups; Entry, History, Entry, CustomData, Item and Key below. */
const EXTRA_DEPTH = 9;
const MAX_VERSIONS = 2_000_000;
const BOOKKEEPING = /^(_LAST_MODIFIED|KnownBad|KeePassXC-Browser Settings|Browser[A-Z]\w+)$/;

const isTrue = (text: string | undefined) => text !== undefined && /^\s*(true|1)\s*$/i.test(text);
const idOf = (text: string) => toHex(readBase64(text)?.subarray(0, 16) ?? new Uint8Array());
const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** Reads the document of a KDBX file, or a plain XML export. `count` sees what is unpacked. */
export function readDatabase(source: Container | string, count: (bytes: number) => void): Database {
  return new DatabaseReader(typeof source === 'string' ? undefined : source, count).read(
    typeof source === 'string' ? source : source.xml,
  );
}

class DatabaseReader {
  readonly #database: Database = { groups: [], entries: [], binId: '', hasMaskedValues: false };
  readonly #openGroups = new Map<XmlElement, Group>();
  readonly #unmasked = new Map<XmlElement, Uint8Array>();
  readonly #pool: Map<string, Uint8Array | undefined>;
  readonly #references: [Version['files'][number], string][] = [];
  #versions = 0;

  constructor(
    private readonly container: Container | undefined,
    private readonly count: (bytes: number) => void,
  ) {
    this.#pool = new Map(container?.binaries.map((bytes, index) => [String(index), bytes]));
  }

  read(xml: string | Iterable<string>): Database {
    const root = readXml(xml, { extraDepth: EXTRA_DEPTH, take: (element, above) => this.#take(element, above) });
    if (root.name !== 'KeePassFile' || !child(root, 'Root')) throw damaged('it has no groups');
    const meta = child(root, 'Meta');
    const [stated, actual] = [childText(meta, 'HeaderHash'), this.container?.headerHash];
    if (stated && actual && !equalBytes(readBase64(stated) ?? new Uint8Array(), actual))
      throw damaged('its header fails its check');

    for (const [file, id] of this.#references) file.bytes = this.#pool.get(id);
    if (isTrue(childText(meta, 'RecycleBinEnabled') || 'True'))
      this.#database.binId = idOf(childText(meta, 'RecycleBinUUID')).replace(/^0+$/, '');
    return this.#database;
  }

  #take(element: XmlElement, ancestors: readonly XmlElement[]): boolean {
    if (isTrue(element.attributes.Protected)) this.#unmask(element);
    const parent = ancestors.at(-1)?.name;
    switch (element.name) {
      case 'Entry':
        if (parent === 'History') return false;
        this.#addEntry(element, ancestors);
        return true;
      case 'Group':
        this.#addGroup(element, ancestors);
        return true;
      case 'Binary':
        if (parent === 'Binaries') this.#pool.set(element.attributes.ID ?? '', this.#bytesOf(element));
        return parent === 'Binaries';
      default:
        return element.name === 'DeletedObject' || element.name === 'Icon';
    }
  }

  #unmask(element: XmlElement): void {
    if (!this.container) {
      this.#database.hasMaskedValues ||= element.text !== '';
      return;
    }
    const masked = readBase64(element.text);
    // Every later value depends on this one's length.
    if (!masked) throw damaged('a protected value is malformed');
    this.#unmasked.set(element, this.container.unmask(masked));
  }

  /** The group that the last of `elements` stands for, or lies in. It is filled in when it closes. */
  #groupAt(elements: readonly XmlElement[]): Group | undefined {
    const index = elements.findLastIndex(({ name }) => name === 'Group');
    const element = elements[index];
    if (!element) return undefined;
    let group = this.#openGroups.get(element);
    if (!group) {
      group = { ...emptyGroup(element.line), parent: this.#groupAt(elements.slice(0, index)) };
      this.#openGroups.set(element, group);
      checkCount(this.#database.groups.length - 1, 'folders');
      this.#database.groups.push(group);
    }
    return group;
  }

  #addGroup(element: XmlElement, ancestors: readonly XmlElement[]): void {
    Object.assign(this.#groupAt([...ancestors, element]) as Group, {
      id: idOf(childText(element, 'UUID')),
      name: childText(element, 'Name'),
      notes: childText(element, 'Notes'),
      tags: splitTags(childText(element, 'Tags')),
      autoType: childText(element, 'DefaultAutoTypeSequence'),
      extras: customData(element).get(EXTRAS_KEY) ?? '',
    });
    this.#openGroups.delete(element);
  }

  #addEntry(element: XmlElement, ancestors: readonly XmlElement[]): void {
    const entry: Entry = Object.assign(this.#version(element), {
      id: idOf(childText(element, 'UUID')),
      line: element.line,
      group: this.#groupAt(ancestors) ?? emptyGroup(element.line),
      previousGroupId: idOf(childText(element, 'PreviousParentGroup')),
      history: childrenNamed(child(element, 'History'), 'Entry').map((old) => this.#version(old)),
    });
    checkCount(this.#database.entries.push(entry), 'items');
    this.#unmasked.clear();
  }

  #version(element: XmlElement): Version {
    if (++this.#versions > MAX_VERSIONS)
      throw new StrongroomError('too_large', 'The file has more than two million versions of entries.');
    const times = child(element, 'Times');
    const autoType = child(element, 'AutoType');
    const data = customData(element);
    const version: Version = {
      strings: new Map(),
      files: childrenNamed(element, 'Binary').map((binary) => this.#file(binary)),
      tags: splitTags(childText(element, 'Tags')),
      createdAt: readTime(childText(times, 'CreationTime')),
      updatedAt: readTime(childText(times, 'LastModificationTime')),
      expiresAt: isTrue(childText(times, 'Expires')) ? readTime(childText(times, 'ExpiryTime')) : undefined,
      autoType: childText(autoType, 'DefaultSequence'),
      others: childrenNamed(autoType, 'Association').map(association),
      extras: data.get(EXTRAS_KEY) ?? '',
    };
    const override = childText(element, 'OverrideURL');
    if (override) version.others.push({ name: 'URL override', value: override, hidden: false });
    for (const [name, value] of data)
      if (name !== EXTRAS_KEY && !BOOKKEEPING.test(name)) version.others.push({ name, value, hidden: true });
    for (const string of childrenNamed(element, 'String')) this.#addString(string, version);
    return version;
  }

  #addString(string: XmlElement, version: Version): void {
    const [key, element] = [childText(string, 'Key'), child(string, 'Value')];
    const bytes = element && this.#unmasked.get(element);
    let value = element?.text ?? '';
    try {
      if (bytes) value = decoder.decode(bytes);
    } catch {
      version.fault = 'A protected value is not valid text.';
      return;
    }
    const isProtected = isTrue(element?.attributes.Protected) || isTrue(element?.attributes.ProtectInMemory);
    const { strings } = version;
    if (!strings.get(key)?.value) strings.set(key, { value, protected: isProtected });
    else if (value) version.others.push({ name: key, value, hidden: isProtected || key === 'Password' });
  }

  #file(binary: XmlElement): Version['files'][number] {
    const value = child(binary, 'Value');
    const reference = value?.attributes.Ref;
    const file = { name: childText(binary, 'Key'), bytes: value && !reference ? this.#bytesOf(value) : undefined };
    if (reference) this.#references.push([file, reference]);
    return file;
  }

  #bytesOf(element: XmlElement): Uint8Array | undefined {
    const unmasked = this.#unmasked.get(element);
    const bytes = unmasked ?? readBase64(element.text);
    if (!bytes?.length || !isTrue(element.attributes.Compressed)) return bytes;
    // KeePass never compresses a protected attachment, whatever its attributes say.
    if (unmasked && (bytes[0] !== 0x1f || bytes[1] !== 0x8b)) return bytes;
    try {
      return concat([...gunzip(bytes, this.count)]);
    } catch (error) {
      if (hasCode(error, 'unreadable_file')) return undefined;
      throw error;
    }
  }
}

function emptyGroup(line: number): Group {
  return { id: '', line, name: '', notes: '', tags: [], autoType: '', extras: '' };
}

function customData(element: XmlElement): Map<string, string> {
  const items = childrenNamed(child(element, 'CustomData'), 'Item');
  return new Map(items.map((item) => [childText(item, 'Key'), childText(item, 'Value')]));
}

function association(element: XmlElement): Version['others'][number] {
  const [window, sequence] = [childText(element, 'Window'), childText(element, 'KeystrokeSequence')];
  return sequence
    ? autoTypeField(`Auto-type in ${window}`, sequence)
    : { name: 'Auto-type window', value: window, hidden: false };
}
