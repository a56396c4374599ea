// Prints the SQL that creates prisma/schema.prisma in an empty database, as a source for writing a migration.
// It uses the WebAssembly build of Prisma's schema engine, which unlike the native one comes from the registry.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import * as bindings from '@prisma/schema-engine-wasm/schema_engine_bg';
import { ROOT } from './steps/checkout.js';

// The package's own entry imports the .wasm file as a module, which Node 20 can't do.
const folder = dirname(createRequire(import.meta.url).resolve('@prisma/schema-engine-wasm'));
const binary = readFileSync(join(folder, 'schema_engine_bg.wasm'));
const { instance } = await WebAssembly.instantiate(binary, { './schema_engine_bg.js': bindings });
bindings.__wbg_set_wasm(instance.exports);
/** @type {() => void} */ (instance.exports.__wbindgen_start)();

// The engine wants a database although this comparison doesn't read one, so it gets one that answers with no rows.
/** @param {unknown} value */
const ok = async (value) => ({ ok: true, value });
const identity = { provider: 'postgres', adapterName: '@prisma/adapter-pg' };
const connection = {
  ...identity,
  queryRaw: () => ok({ columnNames: [], columnTypes: [], rows: [] }),
  executeRaw: () => ok(0),
  executeScript: () => ok(undefined),
  startTransaction: () => ok(undefined),
  dispose: () => ok(undefined),
};
const adapter = { ...identity, connect: () => ok(connection), connectToShadowDb: () => ok(connection) };

const content = readFileSync(join(ROOT, 'prisma/schema.prisma'), 'utf8');
const engine = await bindings.SchemaEngine.new({ datamodels: [['schema.prisma', content]] }, () => {}, adapter);
const { stdout } = await engine.diff({
  from: { tag: 'empty' },
  to: { tag: 'schemaDatamodel', files: [{ path: 'schema.prisma', content }] },
  script: true,
  exitCode: null,
  filters: { externalTables: [], externalEnums: [] },
});
console.log(stdout?.trim());
