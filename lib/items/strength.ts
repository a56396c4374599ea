import type { ZxcvbnFactory } from '@zxcvbn-ts/core';
import { LIMITS } from '@/lib/protocol/limits';

export interface PasswordStrength {
  score: 0 | 1 | 2 | 3 | 4;
  /** Good enough as a master password. */
  acceptable: boolean;
  advice: string;
}

export const MIN_MASTER_PASSWORD_LENGTH = 10;
const MIN_SCORE = 3;

/** The estimator's cost grows steeply with length, so a longer password is judged by its beginning. */
const RATED_LENGTH = 40;

let estimator: ZxcvbnFactory | undefined;

async function loadEstimator(): Promise<ZxcvbnFactory> {
  const [core, common, english] = await Promise.all([
    import('@zxcvbn-ts/core'),
    import('@zxcvbn-ts/language-common'),
    import('@zxcvbn-ts/language-en'),
  ]);
  return (estimator ??= new core.ZxcvbnFactory({
    dictionary: { ...common.dictionary, ...english.dictionary },
    graphs: common.adjacencyGraphs,
    translations: english.translations,
  }));
}

/** `personal` holds what an attacker would try first, such as the email address and the username. */
export async function rateStrength(password: string, personal: string[]): Promise<PasswordStrength> {
  // The key is derived from this form, so it is the one that has to be guessed.
  const characters = [...password.normalize('NFKC')];
  const rated = ratedPart(characters);
  const { score, feedback } = (estimator ?? (await loadEstimator())).check(rated, guessesFrom(personal));
  const refused = (advice: string): PasswordStrength => ({ score, acceptable: false, advice });

  if (password.length > LIMITS.passwordLength)
    return refused(`Use at most ${LIMITS.passwordLength.toLocaleString('en')} characters.`);
  if (characters.length < MIN_MASTER_PASSWORD_LENGTH)
    return refused(`Use at least ${MIN_MASTER_PASSWORD_LENGTH} characters.`);
  if (score < MIN_SCORE) return refused(`${feedback.warning ?? 'This is easy to guess.'} Try several unrelated words.`);
  const advice = score === 4 ? 'This is hard to guess.' : 'This will do, and another word would make it stronger.';
  return { score, acceptable: true, advice };
}

/** A repeated pattern is cut after a whole round, because a stray remainder would count as strength. */
function ratedPart(characters: string[]): string {
  const start = characters.slice(0, RATED_LENGTH);
  if (characters.length > RATED_LENGTH)
    for (let period = 1; period <= RATED_LENGTH / 2; period++)
      if (start.every((character, index) => character === start[index % period]))
        return start.slice(0, RATED_LENGTH - (RATED_LENGTH % period)).join('');
  return start.join('');
}

function guessesFrom(personal: string[]): string[] {
  const texts = [...personal, 'strongroom'].map((text) => text.normalize('NFKC').toLowerCase());
  const parts = texts.flatMap((text) => [text, ...text.split('@'), ...text.split(/[^\p{L}\p{N}]+/u)]);
  return [...new Set(parts)].filter((part) => part.length >= 3);
}
