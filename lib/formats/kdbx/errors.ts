import { StrongroomError } from '@/lib/protocol/errors';

export function damaged(cause: string): StrongroomError {
  return new StrongroomError('unreadable_file', `The KeePass database is damaged: ${cause}. Try another copy of it.`);
}

export function unsupported(what: string, remedy: string): StrongroomError {
  return new StrongroomError(
    'unreadable_file',
    `The KeePass database uses ${what}, which is not supported. Open it in KeePass or KeePassXC, ${remedy}, and import that.`,
  );
}
