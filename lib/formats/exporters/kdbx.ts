import { StrongroomError } from '@/lib/protocol/errors';
import type { Exporter } from '../exporter';
import { sealContainer, type Argon2Cost } from '../kdbx/seal-container';
import { databaseContent } from '../kdbx/write-database';
import { kdbxNotes } from './kdbx-notes';

/** 64 MiB is the most that password filling on an iPhone has room for. */
const COST: Argon2Cost = { memoryKib: 64 * 1024, passes: 8, lanes: 2 };

export const kdbxExporter: Exporter = {
  notes: kdbxNotes,
  async *write(vaults, { password }) {
    if (!password) throw new StrongroomError('invalid_input', 'A KeePass database needs a password.');
    yield* sealContainer(databaseContent(vaults), password, COST);
  },
};
