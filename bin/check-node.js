// Importing this stops a Node that is too old, so it keeps to what old versions can parse and load.
import { readFileSync } from 'node:fs';

/** @type {{ version: string, engines: { node: string } }} */
export const manifest = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));

const oldest = manifest.engines.node.replace('>=', '');
const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
const [oldestMajor = 0, oldestMinor = 0] = oldest.split('.').map(Number);

if (major < oldestMajor || (major === oldestMajor && minor < oldestMinor)) {
  console.error(`Strongroom needs Node ${oldest} or later, and this is Node ${process.versions.node}.`);
  process.exit(1);
}
