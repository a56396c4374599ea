import type { ColumnRole } from '../../../types';
import { roleOfName } from './column-names';
import { isOpenLabel } from './labels';

type Test = (cell: string) => boolean;

/** Longer cells are only ever notes. */
const LONGEST_VALUE = 2000;

export const isAddress: Test = (cell) =>
  /^(?:(?!otpauth)[a-z][a-z\d+.-]{1,20}:\/\/\S|(?:[a-z\d-]{1,63}\.){1,6}[a-z]{2,12}(?:[:/]\S*)?$)/.test(cell.trim()) ||
  /^(?:\d{1,3}\.){3}\d{1,3}(?:[:/]\S*)?$/.test(cell);
export const isEmail: Test = (cell) => /^[\w.+-]{1,64}@[a-z\d-]{1,63}(?:\.[a-z\d-]{1,63}){1,6}$/i.test(cell);
const isLink: Test = (cell) => isAddress(cell) && /:\/\/|^www\./.test(cell);
const isCodeSecret: Test = (cell) => /^(?:otpauth:\/\/|steam:\/\/|[A-Z2-7]{16,128}=*$)/.test(cell);
const isProse: Test = (cell) => cell.length > LONGEST_VALUE || /\n/.test(cell) || cell.split(' ').length > 3;
const isWord: Test = (cell) => !/\s/.test(cell);

const filled = (rows: string[][], index: number) => rows.map((cells) => cells[index] ?? '').filter(Boolean);

/** The part of a column's filled cells that pass; 0 if it has none. */
export function share(rows: string[][], index: number, test: Test): number {
  const cells = filled(rows, index);
  return cells.filter(test).length / Math.max(cells.length, 1);
}

/** From 0 to 1: how much a column mixes kinds of characters, as passwords do and names don't. */
export function passwordScore(rows: string[][], index: number): number {
  const cells = filled(rows, index);
  const kinds = (cell: string) => [/\p{Ll}/u, /.\p{Lu}/u, /\d/, /[^\p{L}\d\s.]/u].filter((kind) => kind.test(cell));
  const score = (cell: string) =>
    isEmail(cell) || isAddress(cell) || isProse(cell) || /^\d{4}-\d\d-\d\d/.test(cell)
      ? 0
      : kinds(cell).length / (isWord(cell) ? 4 : 8);
  return cells.reduce((sum, cell) => sum + score(cell), 0) / Math.max(cells.length, 1);
}

/** A role for each of `width` columns: by the header's names, and by content for what they leave open. */
export function guessRoles(names: string[], rows: string[][], width: number): ColumnRole[] {
  const roles = rolesByName(names, width);
  // Under a header that is understood, an unknown name is more likely a custom field than the password.
  const isUnderstood = roles.includes('password');
  const free = () => [...roles.keys()].filter((index) => !roles[index] && filled(rows, index).length > 0);

  /** Of columns with the same score the first wins. */
  function give(role: ColumnRole, least: number, score: (index: number) => number, among = free()) {
    if (roles.includes(role)) return;
    const scores = among.map(score);
    const best = scores.reduce((a, b) => Math.max(a, b), least);
    const index = among[scores.indexOf(best)];
    if (index !== undefined) roles[index] = role;
  }

  give('totp', 0.8, (index) =>
    share(rows, index, (cell) => isCodeSecret(cell) && (!isUnderstood || cell.includes(':'))),
  );
  give('url', 0.6, (index) => share(rows, index, isLink));
  if (!isUnderstood) {
    give('username', 0.6, (index) => share(rows, index, isEmail));
    give('url', 0.6, (index) => share(rows, index, isAddress));
    // The password tends to follow the username, and seldom comes first.
    const bias = (index: number) => (roles[index - 1] === 'username' ? 0.2 : 0) + Math.min(index, 3) * 0.02;
    give('password', 0.2, (index) => passwordScore(rows, index) + bias(index));
    const password = roles.indexOf('password');
    const nearness = (index: number) => (index === password - 1 ? 0.3 : 0) - (index === 0 ? 0.1 : 0);
    give('username', 0.6, (index) => share(rows, index, isWord) + nearness(index));
    give('title', 0.5, (index) => (1 - share(rows, index, isProse)) * (filled(rows, index).length / rows.length));
    give('notes', 0.3, (index) => 1 - share(rows, index, isWord));
  }
  if (!roles.includes('username') && roles.includes('email')) roles[roles.indexOf('email')] = 'username';
  return roles.map((role, index) => role ?? (isOpenLabel(names[index] ?? '') ? 'field' : 'hidden'));
}

function rolesByName(names: string[], width: number): (ColumnRole | undefined)[] {
  const roles = new Array<ColumnRole | undefined>(width).fill(undefined);
  const known = names.flatMap((name, index) => {
    const found = roleOfName(name);
    return found ? [{ ...found, index, name: name.toLowerCase() }] : [];
  });
  const losers = known
    .sort((a, b) => a.rank - b.rank)
    .filter(({ role, index }) => {
      if (role !== 'url' && role !== 'tags' && roles.includes(role)) return true;
      roles[index] = role;
      return false;
    });
  // These are the title only where nothing else is.
  for (const { name, index } of losers) {
    if (name.startsWith('account') && !roles.includes('username')) roles[index] = 'username';
    if (['description', 'beschreibung'].includes(name) && !roles.includes('notes')) roles[index] = 'notes';
  }
  return roles;
}
