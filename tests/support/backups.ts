import { query } from './database';

/** Parents before children. */
const TABLES = [
  ['vaults', 'creator_id = $1'],
  ...['vault_members', 'log_entries', 'heads', 'records', 'record_versions'].map((name) => [
    name,
    'vault_id IN (SELECT id FROM vaults WHERE creator_id = $1)',
  ]),
  ['attachments', 'account_id = $1'],
  ...['attachment_chunks', 'attachment_links'].map((name) => [
    name,
    'attachment_id IN (SELECT id FROM attachments WHERE account_id = $1)',
  ]),
];

/** Backs up one account's vaults and files on the shared server, and gives the function that restores them. */
export async function backUp({ identity }) {
  const url = process.env.TEST_DATABASE_URL!;
  const saved = [];
  for (const [table, own] of TABLES)
    saved.push(
      (
        await query(url, `SELECT coalesce(json_agg(t), '[]')::text AS rows FROM ${table} t WHERE ${own}`, [identity.id])
      )[0].rows,
    );
  return async () => {
    await query(url, 'DELETE FROM vaults WHERE creator_id = $1', [identity.id]);
    await query(url, 'DELETE FROM attachments WHERE account_id = $1', [identity.id]);
    for (const [index, [table]] of TABLES.entries())
      await query(url, `INSERT INTO ${table} SELECT * FROM json_populate_recordset(NULL::${table}, $1)`, [
        saved[index],
      ]);
  };
}
