import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { migrate } from '@/lib/server/db/migrate';
import { useOwnPostgres } from '../support/own-postgres';
import { query } from '../support/database';
import { useScratch } from '../support/scratch';
import { ROOT } from '../support/server-process.js';

const scratch = useScratch();
const createDatabase = useOwnPostgres(scratch);

const FIRST = 'CREATE TABLE a (n int); INSERT INTO a VALUES (1);';
const SECOND = 'CREATE FUNCTION f() RETURNS int AS $$ BEGIN RETURN 2; END; $$ LANGUAGE plpgsql;';

function migrations(...scripts: string[]): string {
  const folder = scratch.folder();
  scripts.forEach((sql, index) => {
    mkdirSync(join(folder, `${index}_step`));
    writeFileSync(join(folder, `${index}_step`, 'migration.sql'), sql);
  });
  return folder;
}

/** Everything that a Prisma schema can express, apart from the order of columns. */
async function describeSchema(url: string): Promise<string[]> {
  const rows = await query<{ line: string }>(
    url,
    `SELECT concat_ws(' ', relname, attname, format_type(atttypid, atttypmod), attnotnull, pg_get_expr(adbin, adrelid))
       AS line
       FROM pg_attribute JOIN pg_class c ON c.oid = attrelid LEFT JOIN pg_attrdef ON (adrelid, adnum) = (attrelid, attnum)
       WHERE relnamespace = 'public'::regnamespace AND relkind = 'r' AND attnum > 0 AND NOT attisdropped
     UNION SELECT concat_ws(' ', conrelid::regclass, conname, pg_get_constraintdef(oid))
       FROM pg_constraint WHERE connamespace = 'public'::regnamespace AND contype IN ('p', 'u', 'f')
     UNION SELECT indexdef FROM pg_indexes WHERE schemaname = 'public'
     UNION SELECT concat_ws(' ', enumtypid::regtype, enumlabel) FROM pg_enum
     ORDER BY line`,
  );
  return rows.map(({ line }) => line).filter((line) => !line.includes('_prisma_migrations'));
}

test('the migrations make the database that schema.prisma describes', async () => {
  const [migrated, described] = [await createDatabase(), await createDatabase()];
  await migrate(migrated, join(ROOT, 'prisma', 'migrations'));
  await query(
    described,
    execFileSync(process.execPath, [join(ROOT, 'scripts', 'schema-sql.js')], { encoding: 'utf8' }),
  );
  const expected = await describeSchema(described);
  expect(expected).toContain('server_state key_check bytea t');
  expect(await describeSchema(migrated)).toEqual(expected);
});

test('each migration runs once, however many processes start, and is recorded as Prisma would', async () => {
  const [url, folder] = [await createDatabase(), migrations(FIRST, SECOND)];
  await Promise.all([migrate(url, folder), migrate(url, folder), migrate(url, folder)]);
  expect(await query(url, 'SELECT n, f() FROM a')).toEqual([{ n: 1, f: 2 }]);
  expect(await query(url, 'SELECT migration_name, checksum FROM _prisma_migrations ORDER BY finished_at')).toEqual(
    [FIRST, SECOND].map((sql, index) => ({
      migration_name: `${index}_step`,
      checksum: createHash('sha256').update(sql).digest('hex'),
    })),
  );
});

test('a migration that fails leaves no trace', async () => {
  const url = await createDatabase();
  await expect(migrate(url, migrations(FIRST, 'DELETE FROM a; SELECT 1 / 0;'))).rejects.toThrow('division by zero');
  await migrate(url, migrations(FIRST, SECOND));
  expect(await query(url, 'SELECT n, f() FROM a')).toEqual([{ n: 1, f: 2 }]);
});

test('a database that is newer than the code, or whose history differs, is refused', async () => {
  const url = await createDatabase();
  await migrate(url, migrations(FIRST, SECOND));
  await expect(migrate(url, migrations(FIRST))).rejects.toThrow('newer than this release');
  await expect(migrate(url, migrations(FIRST, 'SELECT 1;'))).rejects.toThrow('1_step has been edited');
  await query(url, 'UPDATE _prisma_migrations SET finished_at = NULL');
  await expect(migrate(url, migrations(FIRST, SECOND))).rejects.toThrow('left unfinished');
});
