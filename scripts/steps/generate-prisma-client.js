import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { PRISMA_CLIENT, ROOT, whenStale } from './checkout.js';
import { fail, run } from './run.js';

export async function generatePrismaClient() {
  await whenStale({ name: 'prisma', inputs: ['prisma/schema.prisma'], output: PRISMA_CLIENT }, async () => {
    const prisma = join(ROOT, 'node_modules/prisma/build/index.js');
    if (!existsSync(prisma)) fail(`The packages are not installed; run \`npm ci\` in ${ROOT} first.`);
    await run(process.execPath, [prisma, 'generate', '--no-hints'], {
      // Generating doesn't use the native schema engine, but Prisma downloads it unless this names a program.
      env: { PRISMA_SCHEMA_ENGINE_BINARY: process.execPath },
      stdio: ['ignore', 'ignore', 2],
    });
  });
}
