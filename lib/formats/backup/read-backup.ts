import * as z from 'zod';
import { deriveBackupCipher, type BackupCipher } from '@/lib/crypto/backup';
import { fromUtf8, readUint32, type Bytes } from '@/lib/crypto/bytes';
import { IntegrityError, KdfRangeError } from '@/lib/crypto/errors';
import type { KdfParameters } from '@/lib/crypto/password';
import { isItem } from '@/lib/items/validate';
import { StrongroomError } from '@/lib/protocol/errors';
import type { Collector } from '../collector';
import type { ExportedFile } from '../exporter';
import { bytesOf } from '../files';
import { checkCount, IMPORT_LIMITS } from '../limits';
import type { ImportResult } from '../types';
import { damaged, HEADER_BYTES, manifest, storedEntry, type StoredEntry } from './layout';

/** A place in the file, which moves on with each frame that is read. */
class Frames {
  constructor(
    private readonly source: Blob,
    private readonly cipher: BackupCipher,
    private offset = HEADER_BYTES,
    private index = 0,
  ) {}

  get atEnd(): boolean {
    return this.offset === this.source.size;
  }

  copy(): Frames {
    return new Frames(this.source, this.cipher, this.offset, this.index);
  }

  async #take(length: number): Promise<Bytes> {
    if (length > IMPORT_LIMITS.bytes) throw damaged('is damaged');
    if (this.offset + length > this.source.size) throw damaged('is cut short');
    return bytesOf(this.source.slice(this.offset, (this.offset += length)));
  }

  async next(): Promise<Bytes> {
    const index = this.index++;
    const sealed = await this.#take(readUint32(await this.#take(4), 0));
    return this.cipher.open(index, sealed).catch((error: unknown) => {
      if (!(error instanceof IntegrityError)) throw error;
      if (index > 0) throw damaged('is damaged');
      throw new StrongroomError('wrong_file_password', 'That is not the backup’s password, or its start is damaged.');
    });
  }

  async nextJson<T>(schema: z.ZodType<T>): Promise<T> {
    const bytes = await this.next();
    try {
      return schema.parse(JSON.parse(fromUtf8(bytes)));
    } catch {
      throw damaged('is malformed');
    }
  }

  async *nextFile(size: number): AsyncGenerator<Bytes> {
    for (let left = size; left > 0;) {
      const piece = await this.next();
      if (piece.length === 0 || (left -= piece.length) < 0) throw damaged('is malformed');
      yield piece;
    }
  }
}

async function cipherFor(password: string | undefined, kdf: KdfParameters): Promise<BackupCipher> {
  if (!password) throw new StrongroomError('file_password_needed', 'This Strongroom backup has a password of its own.');
  return deriveBackupCipher(password, kdf).catch((error: unknown) => {
    throw error instanceof KdfRangeError
      ? new StrongroomError('unreadable_file', `The backup was not opened. ${error.message}`)
      : error;
  });
}

/** Checks the file where it lies, and gives a way to read it again. */
async function passFile(frames: Frames, { name, size }: StoredEntry['files'][number]): Promise<ExportedFile> {
  const start = frames.copy();
  for (const pieces = frames.nextFile(size); !(await pieces.next()).done;);
  return { name, size, read: () => start.copy().nextFile(size) };
}

/** Verifies every byte before it gives anything. Attachments stay in `source`, so a backup may have any size. */
export async function readBackup(
  source: Blob,
  kdf: KdfParameters,
  password: string | undefined,
  collector: Collector,
): Promise<ImportResult['backup']> {
  const frames = new Frames(source, await cipherFor(password, kdf));
  const { vaults, logos, entries: count } = await frames.nextJson(manifest);
  checkCount(count, 'items');
  const entries: StoredEntry[] = [];
  while (entries.length < count) for (const entry of await frames.nextJson(z.array(storedEntry))) entries.push(entry);

  for (const [index, { vault, item, folder, pinned, files: listed }] of entries.entries()) {
    const files: ExportedFile[] = [];
    for (const file of listed) files.push(await passFile(frames, file));
    if (!vaults[vault] || !isItem(item)) throw damaged('is malformed');
    collector.add(`item ${index + 1}`, { item, folder, pinned, files, vault: vaults[vault].name });
  }
  if (!frames.atEnd) throw damaged('has other data after its end');
  return { vaults, logos };
}
