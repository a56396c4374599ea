import type { PastImport } from '@/lib/client/import/past-imports';
import type { Fate, ImportPreview, PreviewRow } from '@/lib/client/import/preview';
import type { ExportTrap } from '@/lib/client/traps/export-trap';
import type { Progress } from '@/lib/client/view/types';
import type { ExportNote } from '@/lib/formats/exporter';
import type { ExportFormatName } from '@/lib/formats/exporters/list';
import type { ImportOptions } from '@/lib/formats/types';

type OnProgress = (progress: Progress) => void;

export type ReadingOptions = Omit<ImportOptions, 'keyFile'> & { keyFile?: Blob };

export interface ImportSummary {
  imported: number;
  importId: string | null;
  /** Items with attachments that were not added, and why. */
  left?: { count: number; reason: string };
}

export interface ImportApi {
  /** Reads the file and keeps it for the calls below. Fails with `file_password_needed` or `wrong_file_password`. */
  readImport(file: File, options: ReadingOptions): Promise<void>;
  previewImport(vaultId: string): Promise<ImportPreview>;
  /** Of the last preview. */
  previewRows(fate: Fate, from: number, to: number): Promise<PreviewRow[]>;
  /** The first rows of a mapped table, in the clear. */
  revealSample(): Promise<string[][]>;
  revealOffer(index: number): Promise<string>;
  runImport(vaultId: string, onProgress: OnProgress): Promise<ImportSummary>;
  /** Forgets the file. */
  cancelImport(): Promise<void>;
  pastImports(): Promise<PastImport[]>;
  undoImport(importId: string): Promise<{ trashed: number; kept: number }>;
}

export interface ExportApi {
  /** Checks the master password. Nothing is written without this call. */
  prepareExport(
    masterPassword: string,
    choice: { format: ExportFormatName; vaultId?: string },
  ): Promise<{ items: number; fileBytes: number; notes: ExportNote[] }>;
  /** Writes to `target`, or gives the file as a Blob without one. */
  writeExport(
    password: string | undefined,
    target: FileSystemFileHandle | null,
    onProgress: OnProgress,
    trap?: ExportTrap,
  ): Promise<Blob | null>;
  /** Forgets what was prepared, and stops a write. */
  cancelExport(): Promise<void>;
}
