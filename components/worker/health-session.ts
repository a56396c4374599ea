import { Health } from '@/lib/client/health/health';
import { mergeInto, previewMerge } from '@/lib/client/health/merge';
import { StrongroomError } from '@/lib/protocol/errors';
import type { HealthApi } from './health-api';
import type { OpenVault } from './open-vault';

/** Long enough for an edit or a small vault, which then shows no progress at all. */
const PATIENCE_MS = 100;

export function openHealth({ session, catalog }: OpenVault): HealthApi {
  const health = new Health(session.connection, catalog);
  const undos: (() => Promise<void>)[] = [];
  let working: Promise<void> | undefined;
  let failed = false;

  const briefly = (work: Promise<void>): Promise<unknown> =>
    Promise.race([work, new Promise((resume) => setTimeout(resume, PATIENCE_MS))]);

  return {
    async healthSummary() {
      working ??= health.examiner
        .finish()
        .catch(() => void (failed = true))
        .finally(() => (working = undefined));
      await briefly(working);
      if (!failed) return health.summary();
      failed = false;
      throw new StrongroomError('unavailable', 'Passwords could not be rated. Check your connection, and try again.');
    },
    healthRows: async (...args) => health.rows(...args),
    healthPosition: async (...args) => health.position(...args),
    checkBreaches: async (retry) => void (await briefly(health.breaches.run({ retry }))),
    async previewMerge(...args) {
      await health.examiner.read();
      return previewMerge(health, ...args);
    },
    merge: async (...args) => undos.push(await mergeInto(session, catalog, ...args)) - 1,
    undoMerge: async (merge) => undos[merge]?.(),
  };
}
