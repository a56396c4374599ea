/** Each code that the server answers with, and its HTTP status. */
export const API_ERROR_STATUS = {
  invalid_request: 400,
  invalid_statement: 400,
  unauthorized: 401,
  wrong_credentials: 401,
  second_factor_required: 401,
  wrong_second_factor: 401,
  account_deleted: 403,
  confirmation_required: 403,
  wrong_pin: 403,
  forbidden: 403,
  wrong_password: 403,
  cross_site: 403,
  challenge_required: 403,
  not_found: 404,
  already_exists: 409,
  version_conflict: 409,
  head_conflict: 409,
  too_large: 413,
  quota_exceeded: 413,
  too_many_requests: 429,
  internal: 500,
  unavailable: 503,
} as const;

export type ApiErrorCode = keyof typeof API_ERROR_STATUS;

/** Failures that arise on the device. */
export type LocalErrorCode =
  | 'offline'
  | 'locked'
  | 'revoked'
  | 'cancelled'
  | 'tampered'
  | 'diverged'
  | 'invalid_input'
  | 'weak_password'
  | 'unsent_edits'
  | 'storage'
  | 'unreadable_file'
  | 'file_password_needed'
  | 'wrong_file_password';

export type ErrorCode = ApiErrorCode | LocalErrorCode;

/** An expected failure. `message` is a sentence for the user and never holds a secret. */
export class StrongroomError extends Error {
  override name = 'StrongroomError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    /** Further members of the error's JSON, such as `current_version`. */
    readonly extra: Record<string, unknown> = {},
  ) {
    super(message);
  }
}

export const waitInWords = (seconds: number): string =>
  seconds > 90 ? `${Math.ceil(seconds / 60)} minutes` : `${seconds} second${seconds === 1 ? '' : 's'}`;

export function hasCode(error: unknown, ...codes: ErrorCode[]): error is StrongroomError {
  return error instanceof StrongroomError && codes.includes(error.code);
}
