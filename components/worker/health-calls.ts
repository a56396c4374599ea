import type { AppSession } from './app-session';
import type { HealthApi } from './health-api';
import type { OpenVault } from './open-vault';

/** Loads health's code at its first call. What it knows of a vault goes when that is locked. */
export function healthCalls(app: AppSession): HealthApi {
  const opened = new WeakMap<OpenVault, HealthApi>();

  async function health(): Promise<HealthApi> {
    const { openHealth } = await import('./health-session');
    const { vault } = app;
    const calls = opened.get(vault) ?? openHealth(vault);
    opened.set(vault, calls);
    return calls;
  }

  return {
    healthSummary: async () => (await health()).healthSummary(),
    healthRows: async (...args) => (await health()).healthRows(...args),
    healthPosition: async (...args) => (await health()).healthPosition(...args),
    checkBreaches: async (retry) => (await health()).checkBreaches(retry),
    previewMerge: async (...args) => (await health()).previewMerge(...args),
    merge: async (...args) => (await health()).merge(...args),
    undoMerge: async (merge) => (await health()).undoMerge(merge),
  };
}
