import type { Collector } from '../../collector';
import type { Importer } from '../../importer';
import type { ImportFile } from '../../input/file';

export interface AttachedFile {
  name: string;
  size: number;
  /** Throws `unreadable_file` if it is damaged. */
  read(): Uint8Array;
}

/** The files that came in one archive with an export. Paths start at the export's own folder. */
export interface AttachedFiles {
  /** Those directly in a folder, such as `files`. */
  inFolder(path: string): AttachedFile[];
}

export const NO_FILES: AttachedFiles = { inFolder: () => [] };

/** An importer of a format that keeps its attachments beside it. */
export interface ImporterWithFiles extends Importer {
  read(file: ImportFile, collector: Collector, files?: AttachedFiles): void | Promise<void>;
}
