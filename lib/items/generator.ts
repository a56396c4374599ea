import { StrongroomError } from '@/lib/protocol/errors';
import { secureBytes, uniformDraws, type ByteSource } from './random';

export interface PasswordOptions {
  length: number;
  lower: boolean;
  upper: boolean;
  digits: boolean;
  symbols: boolean;
  /** Leaves out `I`, `l`, `1`, `O`, `o` and `0`. */
  avoidAmbiguous: boolean;
}

export const PASSWORD_LENGTH = { min: 4, max: 256 } as const;

export const DEFAULT_PASSWORD_OPTIONS: PasswordOptions = {
  length: 20,
  lower: true,
  upper: true,
  digits: true,
  symbols: true,
  avoidAmbiguous: false,
};

const CLASSES = [
  ['lower', 'abcdefghijklmnopqrstuvwxyz'],
  ['upper', 'ABCDEFGHIJKLMNOPQRSTUVWXYZ'],
  ['digits', '0123456789'],
  // No quotes, brackets or backslash, which many sites refuse.
  ['symbols', '!#$%&*+-.=?@^_'],
] as const;

function classesOf(options: PasswordOptions): string[] {
  const chosen = CLASSES.filter(([name]) => options[name]);
  return chosen.map(([, characters]) => (options.avoidAmbiguous ? characters.replace(/[Il1Oo0]/g, '') : characters));
}

function faultOf(options: PasswordOptions): string | null {
  const { min, max } = PASSWORD_LENGTH;
  if (!Number.isInteger(options.length) || options.length < min || options.length > max)
    return `A generated password has ${min} to ${max} characters.`;
  return classesOf(options).length === 0 ? 'Choose at least one kind of character.' : null;
}

/** Uniform over all strings of that length that hold every chosen class. */
export function generatePassword(options: PasswordOptions, source: ByteSource = secureBytes): string {
  const fault = faultOf(options);
  if (fault) throw new StrongroomError('invalid_input', fault);
  const classes = classesOf(options);
  const alphabet = classes.join('');
  const draw = uniformDraws(source);
  // Patching a missing class into a candidate would bias the result; drawing again doesn't.
  for (;;) {
    const candidate = Array.from({ length: options.length }, () => alphabet.charAt(draw(alphabet.length)));
    if (classes.every((members) => candidate.some((character) => members.includes(character))))
      return candidate.join('');
  }
}

/** The exact entropy of `generatePassword`, or 0 for options that it refuses. */
export function passwordBits(options: PasswordOptions): number {
  if (faultOf(options)) return 0;
  const sizes = classesOf(options).map((members) => members.length);
  const total = sizes.reduce((sum, size) => sum + size);
  // Inclusion and exclusion over the sets of classes that a string can lack.
  let acceptedShare = 0;
  for (let set = 0; set < 2 ** sizes.length; set++) {
    const lacking = sizes.filter((_, index) => set & (1 << index));
    const remaining = lacking.reduce((rest, size) => rest - size, total);
    acceptedShare += (-1) ** lacking.length * (remaining / total) ** options.length;
  }
  return options.length * Math.log2(total) + Math.log2(acceptedShare);
}
