import pg from 'pg';

/**
 * Every row of every table as text; bytes come out in hex.
 * @param {string} url
 * @param {string[]} [except]
 */
export async function dumpDatabase(url, except = []) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    const tables = await client.query(
      `SELECT format('%I.%I', schemaname, tablename) AS name FROM pg_tables
       WHERE schemaname NOT IN ('pg_catalog', 'information_schema')`,
    );
    const selects = tables.rows.flatMap(({ name }) =>
      except.includes(name) ? [] : `SELECT t::text AS row FROM ${name} t`,
    );
    return (await client.query(selects.join(' UNION ALL '))).rows.map(({ row }) => row).join('\n');
  } finally {
    await client.end();
  }
}
