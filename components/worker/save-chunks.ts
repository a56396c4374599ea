import { StrongroomError } from '@/lib/protocol/errors';

/** The browser holds a Blob outside the worker's heap, and may move it to disk. */
async function toBlob(chunks: AsyncIterable<Uint8Array>): Promise<Blob> {
  const parts: Blob[] = [];
  for await (const chunk of chunks) parts.push(new Blob([chunk as BlobPart]));
  // With any other type, a browser might show the file, and run its scripts, in this origin.
  return new Blob(parts, { type: 'application/octet-stream' });
}

async function toFile(chunks: AsyncIterable<Uint8Array>, target: FileSystemFileHandle): Promise<null> {
  let writable: FileSystemWritableFileStream | undefined;
  try {
    writable = await target.createWritable();
    for await (const chunk of chunks) await writable.write(chunk as BufferSource);
    await writable.close();
    return null;
  } catch (error) {
    await writable?.abort().catch(() => undefined);
    if (error instanceof StrongroomError) throw error;
    throw new StrongroomError('storage', "It can't be written there. Check the free space, or choose another folder.");
  }
}

/** Writes to `target`, and leaves that unchanged on failure. Without a target it gives a Blob. */
export const saveChunks = (
  chunks: AsyncIterable<Uint8Array>,
  target: FileSystemFileHandle | null,
): Promise<Blob | null> => (target ? toFile(chunks, target) : toBlob(chunks));
