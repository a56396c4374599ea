import { accountApi } from '@/lib/protocol/api/account';
import { email, hint, username } from '@/lib/protocol/api/auth';
import { StrongroomError } from '@/lib/protocol/errors';
import type { Connection } from '../transport/connection';

const FIELDS = [
  ['email', 'The email address', email],
  ['username', 'The username', username],
  ['hint', 'The hint', hint],
] as const;

/** The server's own rules, in a person's words and before any key is derived. */
export function checkProfileFields(fields: Partial<Record<(typeof FIELDS)[number][0], string | null>>): void {
  for (const [key, label, schema] of FIELDS) {
    const issue = schema.nullish().safeParse(fields[key]).error?.issues[0];
    if (issue) throw new StrongroomError('invalid_input', `${label} ${issue.message}.`);
  }
}

export async function updateProfile(
  connection: Connection,
  change: { username: string | null; hint: string | null },
): Promise<void> {
  const body = { username: change.username?.trim() || null, hint: change.hint?.trim() || null };
  checkProfileFields(body);
  await connection.call(accountApi.updateProfile, { body });
}
