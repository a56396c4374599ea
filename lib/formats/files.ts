import type { Bytes } from '@/lib/crypto/bytes';
import { StrongroomError } from '@/lib/protocol/errors';
import type { ExportedFile } from './exporter';
import type { ImportedFile } from './types';

export const sizeOf = (file: ImportedFile | ExportedFile): number => ('read' in file ? file.size : file.bytes.length);

export const chunksOf = (file: ImportedFile | ExportedFile): AsyncIterable<Uint8Array> | Uint8Array[] =>
  'read' in file ? file.read() : [file.bytes];

export async function blobOf(file: ImportedFile | ExportedFile): Promise<Blob> {
  const parts: Blob[] = [];
  for await (const chunk of chunksOf(file)) parts.push(new Blob([chunk as BlobPart]));
  return new Blob(parts);
}

export async function bytesOf(blob: Blob): Promise<Bytes> {
  const buffer = await blob.arrayBuffer().catch(() => {
    throw new StrongroomError('unreadable_file', "The file can't be read. It may have been moved or changed.");
  });
  return new Uint8Array(buffer);
}
