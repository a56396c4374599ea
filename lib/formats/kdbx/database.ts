export interface Text {
  value: string;
  protected: boolean;
  /** Braces in it are text, not placeholders. */
  literal?: boolean;
}

/** An entry's named values. */
export type Strings = Map<string, Text>;

export const STANDARD_KEYS = ['Title', 'UserName', 'Password', 'URL', 'Notes'];

/** An entry as it is now, or as it once was. */
export interface Version {
  strings: Strings;
  /** `bytes` is absent if the file lacks them. */
  files: { name: string; bytes?: Uint8Array }[];
  tags: string[];
  createdAt?: number;
  updatedAt?: number;
  expiresAt?: number;
  autoType: string;
  /** Settings that the user typed, and plug-ins' data. */
  others: { name: string; value: string; hidden: boolean }[];
  /** The JSON that Strongroom's export adds. */
  extras: string;
  /** Why it can't be read. */
  fault?: string;
}

export interface Entry extends Version {
  /** In lower-case hex, like all ids here. */
  id: string;
  line: number;
  group: Group;
  previousGroupId: string;
  history: Version[];
}

export interface Group {
  id: string;
  line: number;
  /** Absent for the root. */
  parent?: Group;
  name: string;
  notes: string;
  tags: string[];
  autoType: string;
  extras: string;
}

export interface Database {
  groups: Group[];
  entries: Entry[];
  /** Empty unless the recycle bin is in use. */
  binId: string;
  /** Set if a plain XML file marks values as masked, which only a KDBX file has the key for. */
  hasMaskedValues: boolean;
}

export function splitTags(text: string): string[] {
  return text
    .split(/[;,\t]/)
    .map((tag) => tag.trim())
    .filter(Boolean);
}

/** Hidden if it types anything but placeholders, since that is often a PIN. */
export function autoTypeField(name: string, sequence: string): Version['others'][number] {
  return { name, value: sequence, hidden: sequence.replace(/\{[^{}]*\}/g, '').trim() !== '' };
}
