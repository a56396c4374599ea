/** Joins names for one cell. A backslash goes before each separator or backslash within a name. */
export function joinList(names: readonly string[], separator: '/' | ','): string {
  return names.map((name) => name.replaceAll('\\', '\\\\').replaceAll(separator, `\\${separator}`)).join(separator);
}

/** The reverse of `joinList`, but for empty names. */
export function splitList(cell: string, separator: '/' | ','): string[] {
  const names: string[] = [];
  let name = '';
  for (let index = 0; index <= cell.length; index++) {
    const character = cell[index] ?? separator;
    if (character === '\\' && (cell[index + 1] === '\\' || cell[index + 1] === separator)) name += cell.charAt(++index);
    else if (character !== separator) name += character;
    else {
      if (name !== '') names.push(name);
      name = '';
    }
  }
  return names;
}
