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

/** Every row of every table as text; bytes come out in hex. */
export async function dumpDatabase(url: string): Promise<string> {
  const tables = await query(
    url,
    `SELECT format('%I.%I', schemaname, tablename) AS name FROM pg_tables
     WHERE schemaname NOT IN ('pg_catalog', 'information_schema')`,
  );
  const rows = await query(url, tables.map(({ name }) => `SELECT t::text AS row FROM ${name} t`).join(' UNION ALL '));
  return rows.map(({ row }) => row).join('\n');
}
