import { LIMITS } from '@/lib/protocol/limits';

const GRACE_MS = LIMITS.accountGraceDays * 86_400_000;

export const purgeTimeOf = (ended: Date): Date => new Date(ended.getTime() + GRACE_MS);

/** An account that was deleted or retired before this is due for the purge. */
export const graceStart = (): Date => new Date(Date.now() - GRACE_MS);
