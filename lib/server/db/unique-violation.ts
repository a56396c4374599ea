import { StrongroomError } from '@/lib/protocol/errors';

/** For `.catch`: turns a broken unique index into a 409 with this sentence. */
export const whenTaken =
  (detail: string) =>
  (error: unknown): never => {
    throw (error as { code?: unknown }).code === 'P2002' ? new StrongroomError('already_exists', detail) : error;
  };
