import type { Prisma } from '../db/generated/client';

/** An account whose links and traps work: not deleted, not replaced by a reset, and not a draft. */
export const IN_USE = { deletedAt: null, role: { in: ['main', 'decoy'] } } satisfies Prisma.AccountWhereInput;
