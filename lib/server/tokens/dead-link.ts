import { StrongroomError } from '@/lib/protocol/errors';

export const deadLink = (): StrongroomError =>
  new StrongroomError('not_found', 'This link has expired or has been used. Ask for a new one.');
