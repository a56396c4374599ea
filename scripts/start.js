import '../bin/check-node.js';
import { followParent } from './steps/follow-parent.js';
import { install } from './steps/install.js';

followParent();
await install();
// In this process, so that signals reach the server directly.
process.argv.splice(2, 0, 'serve');
await import('../bin/strongroom.js');
