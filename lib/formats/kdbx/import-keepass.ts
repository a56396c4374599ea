import type { Collector } from '../collector';
import type { ImportOptions } from '../types';
import { collectDatabase } from './collect-database';
import { unpackedCounter } from './gunzip';
import { openContainer } from './open-container';
import { readDatabase } from './read-database';

export async function importKdbx(bytes: Uint8Array, options: ImportOptions, collector: Collector): Promise<void> {
  const count = unpackedCounter();
  const database = readDatabase(await openContainer(bytes, options, count), count);
  collectDatabase(database, collector, { hasLines: false, count: unpackedCounter() });
}

export function importKeePassXml(text: string, collector: Collector): void {
  collectDatabase(readDatabase(text, unpackedCounter()), collector, { hasLines: true, count: unpackedCounter() });
}
