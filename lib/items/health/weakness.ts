import { rateStrength } from '../strength';

/** Weak means a zxcvbn score below 3: fewer than 10⁸ guesses. `Sieve` gives the same verdict sooner, or none. */
export async function isWeak(password: string): Promise<boolean> {
  return (await rateStrength(password, [])).score < 3;
}
