/** The security events that an account's log holds, in a person's words. The keys are part of the API. */
export const ACTIVITY = {
  account_created: 'Account created',
  signed_in: 'Signed in',
  signed_out: 'Signed out',
  sign_in_failed: 'Sign-in refused: wrong password',
  second_factor_failed: 'Sign-in refused: wrong second factor',
  backup_code_used: 'Backup code used',
  token_reused: 'Signed out, because an old token was used again',
  recovered: 'Recovery kit used',
  password_changed: 'Master password changed',
  recovery_kit_replaced: 'Recovery kit replaced',
  cost_changed: 'Key derivation changed',
  keys_replaced: 'All keys replaced',
  profile_changed: 'Username or hint changed',
  factor_added: 'Second factor added',
  factor_removed: 'Second factor removed',
  backup_codes_replaced: 'Backup codes replaced',
  passkey_unlock_changed: 'Unlocking with a passkey turned on or off',
  pin_changed: 'Security PIN set or removed',
  pin_blocked: 'Security PIN blocked after five wrong tries',
  device_revoked: 'Device revoked',
  account_restored: 'Deleted account restored',
} as const;

export type ActivityKind = keyof typeof ACTIVITY;
