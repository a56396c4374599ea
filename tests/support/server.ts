export { startServer } from './test-server.js';
export type TestServer = import('./test-server.js').TestServer;
