import { TOTP } from 'otpauth';

/** The code that is `steps` half-minutes from now. */
export const codeOf = (seed, steps = 0) =>
  new TOTP({ secret: seed }).generate({ timestamp: Date.now() + steps * 30_000 });
