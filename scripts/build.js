import '../bin/check-node.js';
import { build } from './steps/build.js';
import { install } from './steps/install.js';

if (!process.argv.includes('--no-install')) await install();
await build();
