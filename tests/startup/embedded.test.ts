import { spawn, spawnSync } from 'node:child_process';
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { query } from '../support/database';
import { isReady, until, useScratch } from '../support/scratch';
import type { TestServer } from '../support/server';

const scratch = useScratch();
let server: TestServer;

const pidFile = () => join(server.dataDir, 'postgres', 'postmaster.pid');
const postmasterPid = () => parseInt(readFileSync(pidFile(), 'utf8'));
const ps = (...args: string[]) => spawnSync('ps', args, { encoding: 'utf8' }).stdout.trim();
const isAlive = (pid: number) => /^[^Z]/.test(ps('-o', 'stat=', '-p', String(pid)));

function childrenOf(parent: number): { pid: number; command: string }[] {
  const rows = [...ps('-A', '-ww', '-o', 'pid=,ppid=,command=').matchAll(/(\d+) +(\d+) (.*)/g)];
  return rows.filter((row) => Number(row[2]) === parent).map((row) => ({ pid: Number(row[1]), command: row[3]! }));
}

/** Ends the shell that would otherwise stop PostgreSQL when the server dies. */
function killWatchdog(): void {
  process.kill(childrenOf(server.pid).find(({ command }) => command.includes('read line'))!.pid, 'SIGKILL');
}

/** Writes a row, and returns the check that the server is back and still has it. */
async function commitRow(text: string): Promise<() => Promise<unknown>> {
  await query(server.databaseUrl, 'INSERT INTO kept VALUES ($1)', [text]);
  return async () => {
    await until(() => isReady(server.url));
    return (await query(server.databaseUrl, 'SELECT * FROM kept WHERE note = $1', [text])).length === 1;
  };
}

beforeAll(async () => {
  server = await scratch.server({ dataDir: join(scratch.folder(), `dätä with 'spaces' ${'long'.repeat(40)}`, 'data') });
  await query(server.databaseUrl, 'CREATE TABLE kept (note text PRIMARY KEY)');
}, 600_000);

describe('a first start, in a long path with spaces', () => {
  test('prints its address and serves', async () => {
    expect(server.output()).toContain(`http://localhost:${server.port}\n`);
    expect(await isReady(server.url)).toBe(true);
  });

  test('keeps its files from other users', () => {
    const modes = ['.', 'postgres', 'server.key', 'database.url'].map((name) =>
      (statSync(join(server.dataDir, name)).mode & 0o777).toString(8),
    );
    expect(modes).toEqual(['700', '700', '600', '600']);
  });

  test('runs a durable UTF-8 database on loopback', async () => {
    const rows = await query(server.databaseUrl, 'SELECT name, setting FROM pg_settings');
    expect(Object.fromEntries(rows.map(({ name, setting }) => [name, setting]))).toMatchObject({
      server_encoding: 'UTF8',
      listen_addresses: '127.0.0.1',
      fsync: 'on',
      synchronous_commit: 'on',
      full_page_writes: 'on',
    });
  });

  test('lets nobody in without the password, and the superuser not at all', async () => {
    const url = new URL(server.databaseUrl);
    url.password = 'wrong';
    await expect(query(url.href, 'SELECT 1')).rejects.toThrow('password authentication failed');
    url.username = 'postgres';
    await expect(query(url.href, 'SELECT 1')).rejects.toThrow('no pg_hba.conf entry');
  });

  test('logs neither the parameters of a failed statement nor the password', async () => {
    const insert = () => query(server.databaseUrl, 'INSERT INTO kept VALUES ($1)', ['canary']);
    await insert();
    await expect(insert()).rejects.toThrow('duplicate key');
    await expect(query(server.databaseUrl, 'SELECT $1::uuid', ['canary'])).rejects.toThrow('canary');
    // PostgreSQL logs this one, which shows that its earlier lines have arrived.
    await expect(query(new URL('/marker', server.databaseUrl).href, 'SELECT 1')).rejects.toThrow('does not exist');
    await until(() => server.output().includes('marker'));
    expect(server.output()).not.toContain('canary');
    expect(server.output()).not.toContain(new URL(server.databaseUrl).password);
  });

  test('refuses a second server on the same folder and carries on', async () => {
    expect(await scratch.refusal({ DATA_DIR: server.dataDir })).toMatch(/^Another Strongroom server is using .*\.\n$/);
    expect(await isReady(server.url)).toBe(true);
  });
});

describe('committed data and the key survive', () => {
  test('a restart, which builds and migrates nothing', async () => {
    const isKept = await commitRow('restart');
    const key = readFileSync(join(server.dataDir, 'server.key'));
    const [postmaster, printed] = [postmasterPid(), server.output().length];
    await server.restart();
    expect(await isKept()).toBe(true);
    expect(isAlive(postmaster)).toBe(false);
    expect(readFileSync(join(server.dataDir, 'server.key'))).toEqual(key);
    expect(server.output().slice(printed)).not.toMatch(/Building|Migrated/);
  });

  test('kill -9 of the server, after which PostgreSQL stops by itself', async () => {
    const isKept = await commitRow('server killed');
    await server.kill();
    await until(() => !existsSync(pidFile()));
    await server.restart();
    expect(await isKept()).toBe(true);
  });

  test('kill -9 that leaves PostgreSQL running', async () => {
    const isKept = await commitRow('orphan');
    const orphan = postmasterPid();
    killWatchdog();
    await server.kill();
    expect(isAlive(orphan)).toBe(true);
    await server.restart();
    expect(isAlive(orphan)).toBe(false);
    expect(await isKept()).toBe(true);
  });

  test("kill -9 of everything, even when another program has since got PostgreSQL's process id", async () => {
    const isKept = await commitRow('all killed');
    const postmaster = postmasterPid();
    const backends = childrenOf(postmaster).map(({ pid }) => String(pid));
    killWatchdog();
    await server.kill();
    spawnSync('kill', ['-9', String(postmaster), ...backends]);

    const bystander = spawn('sleep', ['600']);
    scratch.later(() => bystander.kill());
    writeFileSync(pidFile(), readFileSync(pidFile(), 'utf8').replace(/^\d+/, String(bystander.pid)));
    await server.restart();
    expect(await isKept()).toBe(true);
    expect(isAlive(bystander.pid!)).toBe(true);
  });

  test('kill -9 of PostgreSQL under a running server', async () => {
    const isKept = await commitRow('database killed');
    process.kill(postmasterPid(), 'SIGKILL');
    await until(() =>
      query(server.databaseUrl, 'SELECT 1').then(
        () => server.output().includes('is down'),
        () => false,
      ),
    );
    expect(await isKept()).toBe(true);
  });
});

describe('stopping', () => {
  test('Ctrl-C, which reaches the whole process group and comes twice under npm, ends everything cleanly', async () => {
    await server.stop();
    const launched = await scratch.launch({ DATA_DIR: server.dataDir }, { detached: true });
    await launched.listening();
    const children = childrenOf(launched.child.pid!);
    process.kill(-launched.child.pid!, 'SIGINT');
    launched.child.kill('SIGINT');
    expect(await launched.exited).toBe(0);
    await until(() => !children.some(({ pid }) => isAlive(pid)));
    expect(existsSync(pidFile())).toBe(false);
    expect(existsSync(join(server.dataDir, 'database.url'))).toBe(false);
  });

  test('SIGTERM to `npm start` alone ends everything, and that start had nothing to install or build', async () => {
    const launched = await scratch.launch({ DATA_DIR: server.dataDir }, { command: ['npm', 'start'] });
    await launched.listening();
    launched.child.kill('SIGTERM');
    await launched.exited;
    expect(existsSync(pidFile())).toBe(false);
    expect(launched.output()).not.toMatch(/Installing|Building/);
  });
});
