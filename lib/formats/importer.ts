import type { Collector } from './collector';
import type { ImportFile } from './input/file';

/** One format. Add it to the list in its family's folder under `importers`. */
export interface Importer {
  format: string;
  formatName: string;
  /** Decides by content alone. */
  recognises(file: ImportFile): boolean;
  /**
   * Skips an entry that it can't read, and throws only when the whole file is of no use: `unreadable_file`,
   * `too_large`, `file_password_needed` or `wrong_file_password`.
   */
  read(file: ImportFile, collector: Collector): void | Promise<void>;
}
