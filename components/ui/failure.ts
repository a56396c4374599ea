import type { ErrorCode } from '@/lib/protocol/errors';

export function messageOf(error: unknown): string {
  return error instanceof Error && error.message ? error.message : 'That didn’t work. Try again.';
}

/** Goes by the `code` alone, because an error from the worker has lost its class. */
export function failedWith(error: unknown, code: ErrorCode): boolean {
  return error instanceof Error && 'code' in error && error.code === code;
}
