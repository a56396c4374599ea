const SIGN = String.raw`[=+\-@＝＋－＠﹦﹢﹣﹫−]`;

/** A cell that a spreadsheet may run, after any number of apostrophes. */
const RISKY_CELL = String.raw`'*(?:[\t\r\n]|[\s\p{Cc}\p{Cf}]*${SIGN})`;

/**
 * A spreadsheet that expects semicolons, as in most of Europe, misses the quotes of a comma-separated file. It
 * starts a new cell at each semicolon and line break inside a value.
 */
const BREAK = String.raw`[;\r\n]`;
const RISKY_PIECE = String.raw`'*(?:(?![\r\n])[\s\p{Cc}\p{Cf}"])*${SIGN}`;

const UNGUARDED_CELL = new RegExp(`^(?=${RISKY_CELL})`, 'u');
const GUARDED_CELL = new RegExp(`^'(?=${RISKY_CELL})`, 'u');
const UNGUARDED_PIECE = new RegExp(`(${BREAK})(?=${RISKY_PIECE})`, 'gu');
const GUARDED_PIECE = new RegExp(`(${BREAK})'(?=${RISKY_PIECE})`, 'gu');

/**
 * Puts an apostrophe wherever a formula could begin. Text that already looks guarded gets one more, so that
 * `unguardCell` gives every value back exactly. Any other value is left as it is.
 */
export function guardCell(value: string): string {
  return value.replace(UNGUARDED_PIECE, "$1'").replace(UNGUARDED_CELL, "'");
}

export function unguardCell(cell: string): string {
  return cell.replace(GUARDED_CELL, '').replace(GUARDED_PIECE, '$1');
}
