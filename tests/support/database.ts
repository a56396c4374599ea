import pg from 'pg';

export async function query<Row extends object = Record<string, unknown>>(
  url: string,
  sql: string,
  values?: unknown[],
): Promise<Row[]> {
  const client = new pg.Client(url);
  client.on('error', () => {});
  await client.connect();
  try {
    return (await client.query<Row>(sql, values)).rows;
  } finally {
    await client.end();
  }
}

/** On the shared server's database. */
export const sql = (text: string, values?: unknown[]) => query(process.env.TEST_DATABASE_URL!, text, values);

export { dumpDatabase } from './dump.js';
