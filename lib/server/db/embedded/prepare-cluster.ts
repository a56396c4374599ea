import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, existsSync, lchownSync, mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { StartError } from '../../config/start-error';
import { createDurableFile, syncFolder } from '../../entry/durable-file';
import { type Programs, spawnProgram, type User } from './programs';

const PASSWORD_FILE = 'strongroom.password';

/** Creates the cluster if there is none, and returns the password of its role `strongroom`. */
export async function prepareCluster(programs: Programs, cluster: string): Promise<string> {
  if (!existsSync(cluster)) await createCluster(programs, cluster);

  const major = readFileSync(join(cluster, 'PG_VERSION'), 'utf8').trim();
  if (major !== programs.major) {
    throw new StartError(`${cluster} was made by PostgreSQL ${major}, and this release embeds ${programs.major}.`);
  }
  // A folder restored from a copy often has another owner or mode, and PostgreSQL refuses both.
  if (programs.user && statSync(cluster).uid !== programs.user.uid) handOver(cluster, programs.user);
  chmodSync(cluster, 0o700);
  return readFileSync(join(cluster, PASSWORD_FILE), 'utf8').trim();
}

/** Works in a draft folder, so that a crash never leaves half a cluster. */
async function createCluster(programs: Programs, cluster: string): Promise<void> {
  const parent = dirname(cluster);
  const prefix = `${basename(cluster)}.draft-`;
  for (const name of readdirSync(parent).filter((name) => name.startsWith(prefix))) {
    rmSync(join(parent, name), { recursive: true, force: true, maxRetries: 10 });
  }
  const draft = mkdtempSync(join(parent, prefix));
  if (programs.user) handOver(draft, programs.user);

  // The built-in locale sorts the same on every system, so an upgrade of the C library can't damage an index.
  const locale = ['--encoding=UTF8', '--locale=C', '--locale-provider=builtin', '--builtin-locale=C.UTF-8'];
  await finish(spawnProgram(programs, 'initdb', draft, ['--username=postgres', '--auth=reject', ...locale]));

  // The superuser can't connect at all, so nothing that reaches the database can run a program or read a file.
  const password = randomBytes(32).toString('hex');
  const singleUser = ['--single', '-c', 'exit_on_error=on', '-c', 'log_min_error_statement=panic', 'postgres'];
  await finish(
    spawnProgram(programs, 'postgres', draft, singleUser),
    `CREATE ROLE strongroom LOGIN CREATEDB PASSWORD '${password}'\nCREATE DATABASE strongroom OWNER strongroom\n`,
  );
  writeFileSync(join(draft, 'pg_hba.conf'), 'host all strongroom 127.0.0.1/32 scram-sha-256\n', { flush: true });
  createDurableFile(join(draft, PASSWORD_FILE), `${password}\n`);
  // After a crash PostgreSQL opens every file in the cluster.
  if (programs.user) lchownSync(join(draft, PASSWORD_FILE), programs.user.uid, programs.user.gid);

  renameSync(draft, cluster);
  syncFolder(parent);
}

async function finish(child: ChildProcessWithoutNullStreams, input = ''): Promise<void> {
  // A program that fails early closes its input, and its exit status tells why.
  child.stdin.on('error', () => {}).end(input);
  child.stdout.resume();
  const [errors, [status]] = await Promise.all([text(child.stderr), once(child, 'close')]);
  if (status !== 0) {
    throw new StartError(`The embedded PostgreSQL could not be set up (${errors.trim().split('\n')[0]}).`);
  }
}

/** The folder itself comes last, so that an interrupted run is repeated. */
function handOver(folder: string, user: User): void {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    if (entry.isDirectory()) handOver(join(folder, entry.name), user);
    else lchownSync(join(folder, entry.name), user.uid, user.gid);
  }
  lchownSync(folder, user.uid, user.gid);
}
