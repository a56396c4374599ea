import type { Collector } from './collector';
import type { ImportFile } from './input/file';

/** One format. Add it to `IMPORTERS` in `read-import.ts`. */
export interface Importer {
  format: string;
  formatName: string;
  /** Decides by content alone. */
  recognises(file: ImportFile): boolean;
  /** Skips an entry that it can't read, and throws only when the whole file is of no use. */
  read(file: ImportFile, collector: Collector): void | Promise<void>;
}
