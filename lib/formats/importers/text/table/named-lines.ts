const MAX_NAME_LENGTH = 200;

/**
 * Splits a cell with a `name:value` on each line. A line without the separator, or within a PEM block, continues the
 * value above it. The value named `last` takes all that follows.
 */
export function namedLines(cell: string, separator: ':' | ': ', last?: string): [name: string, value: string][] {
  const pairs: [string, string][] = [];
  let lineEnd = '';
  let isInBlock = false;
  for (const { 1: line = '', 2: end = '', index } of cell.matchAll(/(?!$)([^\r\n]*)(\r\n|\r|\n|$)/g)) {
    const split = isInBlock ? -1 : line.slice(0, MAX_NAME_LENGTH).indexOf(separator);
    const previous = pairs.at(-1);
    if (split !== -1) {
      const name = line.slice(0, split);
      const start = split + separator.length;
      if (name === last) return [...pairs, [name, cell.slice(index + start)]];
      pairs.push([name, line.slice(start)]);
    } else if (previous) previous[1] += lineEnd + line;
    else pairs.push(['', line]);

    if (line.includes('-----END ')) isInBlock = false;
    else if (line.includes('-----BEGIN ')) isInBlock = true;
    lineEnd = end;
  }
  return pairs;
}
