import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll } from '@jest/globals';
import { freePort, spawnServer } from './server-process.js';
import { startServer } from './server';

/** Folders, servers and other things that last until the end of the calling Jest file. */
export function useScratch() {
  const undo: (() => unknown)[] = [];
  afterAll(async () => {
    for (const step of undo.reverse()) await step();
  });

  function folder(): string {
    const path = mkdtempSync(join(tmpdir(), 'strongroom-test-'));
    undo.push(() => rmSync(path, { recursive: true, force: true, maxRetries: 5 }));
    return path;
  }

  async function server(options?: Parameters<typeof startServer>[0]) {
    const started = await startServer(options);
    undo.push(started.stop);
    return started;
  }

  /** For what `server` hides: exit statuses, signals, other users and other commands. */
  async function launch(env: Record<string, string | undefined>, options?: Parameters<typeof spawnServer>[1]) {
    const port = await freePort();
    const launched = spawnServer({ PORT: String(port), DATA_DIR: folder(), ...env }, options);
    undo.push(() => (launched.child.kill(), launched.exited));
    return { ...launched, url: `http://localhost:${port}` };
  }

  /** What a start that must fail with status 1 prints to standard error. */
  async function refusal(...args: Parameters<typeof launch>): Promise<string> {
    const launched = await launch(...args);
    const status = await Promise.race([
      launched.exited,
      launched.listening().then(
        () => 'serving',
        () => launched.exited,
      ),
    ]);
    if (status !== 1) throw new Error(`Expected a refusal and got ${status}:\n${launched.output()}`);
    return launched.errors();
  }

  return { folder, server, launch, refusal, later: (step: () => unknown) => undo.push(step) };
}

export async function until(condition: () => boolean | Promise<boolean>): Promise<void> {
  const deadline = Date.now() + 45_000;
  while (!(await condition())) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${condition}`);
    await sleep(50);
  }
}

export async function isReady(url: string): Promise<boolean> {
  return fetch(`${url}/ready`).then(
    (response) => response.ok,
    () => false,
  );
}
