import { PrismaPg } from '@prisma/adapter-pg';
import pg from 'pg';
import { processWide } from '../config/process-wide';
import { log } from '../log';
import { type Prisma, PrismaClient } from './generated/client';

export type Transaction = Prisma.TransactionClient;

interface Database {
  url: string;
  pool: pg.Pool;
}

const current = processWide<Database>('database');
// Each bundle has its own copy of Prisma's classes. A client of its own keeps `instanceof` and `Prisma.sql` working.
let client: PrismaClient | undefined;

/** Makes `db()` and `databaseUrl()` available, and returns the function that closes the connections. */
export function openDatabase(url: string): () => Promise<void> {
  const pool = new pg.Pool({ connectionString: url, connectionTimeoutMillis: 10_000, keepAlive: true });
  // An 'error' event without a listener ends the process. The pool drops the connection, and a query on it rejects.
  pool.on('error', (err) => log.warn({ err }, 'A database connection was lost'));
  pool.on('connect', (connection) => connection.on('error', () => {}));
  current.value = { url, pool };
  return () => pool.end();
}

export function db(): PrismaClient {
  return (client ??= new PrismaClient({ adapter: new PrismaPg(opened().pool), errorFormat: 'minimal' }));
}

/** The database in use, embedded or not. It holds a password. */
export function databaseUrl(): string {
  return opened().url;
}

function opened(): Database {
  if (!current.value) throw new Error('The database is not open. Start the server with `strongroom serve`.');
  return current.value;
}
