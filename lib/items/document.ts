/** The plaintext of one record: a JSON object that says what kind of thing it is. */
export interface Document {
  kind: string;
  /** The ids of the latest edits that led to this version, newest first. Sync maintains it. */
  edits?: string[];
  /** Set while the record is in the trash. */
  trashedAt?: number;
}
