import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { config } from '../config/config';
import { openDatabase } from '../db/client';
import { startEmbedded } from '../db/embedded/start-embedded';
import { migrate } from '../db/migrate';
import { startJobs } from '../jobs/start-jobs';
import { loadServerKey } from '../keys/load-server-key';
import { startLiveUpdates } from '../live/listener';
import { log } from '../log';
import { probePort } from './listen';
import { buildWebApp, serveWebApp } from './web-app';

interface RunOptions {
  dev: boolean;
  /** Stops the server, also while it is starting. */
  signal: AbortSignal;
  onListening(): void;
}

/** Starts the parts in order, with the build last of all checks, and stops them in reverse however the run ends. */
export async function runServer({ dev, signal, onListening }: RunOptions): Promise<void> {
  const settings = config();
  const root = findPackageRoot();
  const stops: (() => Promise<void>)[] = [];
  log.level = settings.logLevel;
  try {
    await probePort(settings.host, settings.port);

    let url = settings.databaseUrl;
    if (!url) {
      const embedded = await startEmbedded(settings.dataDir);
      stops.push(embedded.stop);
      url = embedded.url;
    }
    signal.throwIfAborted();
    await migrate(url, join(root, 'prisma', 'migrations'));
    stops.push(openDatabase(url));
    await loadServerKey();

    if (!dev) await buildWebApp(root, signal);
    stops.push(await startJobs());
    signal.throwIfAborted();
    const stopLiveUpdates = await startLiveUpdates();
    stops.push(stopLiveUpdates);
    // It stops once more, ahead of the web app, whose draining would wait for the open streams.
    stops.push(await serveWebApp(root, settings, dev), stopLiveUpdates);
    signal.throwIfAborted();
    onListening();
    await once(signal, 'abort');
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    for (const stop of stops.reverse()) await stop().catch((err: unknown) => log.error({ err }, 'Stopping failed'));
  }
}

function findPackageRoot(): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && folder !== dirname(folder)) folder = dirname(folder);
  return folder;
}
