import { startServer } from './test-server.js';

/** Starts the server that a run's tests share, unless TEST_SERVER_URL names one. */
export default async function startSharedServer() {
  if (process.env.TEST_SERVER_URL) return;
  const server = await startServer();
  process.env.TEST_SERVER_URL = server.url;
  process.env.TEST_DATABASE_URL = server.databaseUrl;
  process.env.TEST_DATA_DIR = server.dataDir;
  Reflect.set(globalThis, 'sharedServer', server);
}
