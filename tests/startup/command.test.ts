import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, statSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { useScratch } from '../support/scratch';
import { ROOT } from '../support/server-process.js';

const scratch = useScratch();
let checkout: string;

const strongroom = async (...args: string[]) =>
  (await promisify(execFile)(process.execPath, [join(checkout, 'bin', 'strongroom.js'), ...args], { cwd: '/' })).stdout;

function writeMain(greeting: string): void {
  const source = `export async function main(argv: string[]) { console.log('${greeting}', argv[2]); }`;
  writeFileSync(join(checkout, 'cli', 'main.ts'), source);
}

beforeAll(() => {
  checkout = join(scratch.folder(), 'a checkout');
  for (const name of ['bin', 'scripts', 'prisma', 'package.json', 'lib/server/entry/try-lock.js']) {
    cpSync(join(ROOT, name), join(checkout, name), { recursive: true });
  }
  symlinkSync(join(ROOT, 'node_modules'), join(checkout, 'node_modules'));
  mkdirSync(join(checkout, 'cli'));
  writeMain('hello');
});

describe('the command in a checkout that has only its packages', () => {
  test('tells its version without building', async () => {
    expect(await strongroom('--version')).toBe(`${JSON.parse(readFileSync(`${ROOT}package.json`, 'utf8')).version}\n`);
    expect(existsSync(join(checkout, 'dist'))).toBe(false);
  });

  test('builds itself without a word on standard output, also when three start at once', async () => {
    const outputs = await Promise.all([strongroom('a'), strongroom('b'), strongroom('c')]);
    expect(outputs).toEqual(['hello a\n', 'hello b\n', 'hello c\n']);
    expect(existsSync(join(checkout, 'lib/server/db/generated/client.ts'))).toBe(true);
  });

  test('builds again after an edit, and not after a mere touch', async () => {
    const builtAt = () => statSync(join(checkout, 'dist/cli/main.js')).mtimeMs;
    const before = builtAt();
    utimesSync(join(checkout, 'cli/main.ts'), new Date(), new Date());
    await strongroom('a');
    expect(builtAt()).toBe(before);
    writeMain('howdy');
    expect(await strongroom('a')).toBe('howdy a\n');
  });

  test("fails, rather than run the old build, when the sources don't compile", async () => {
    writeMain("'");
    await expect(strongroom('a')).rejects.toMatchObject({ code: 1, stdout: '' });
  });
});
