const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const ISO_TIME = /^((?:\d{4}|[+-]\d{6})-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:?\d\d)?)?$/i;

const twoDigits = (number: number | string) => String(number).padStart(2, '0');
const monthOf = (text: string) => (/^\d+$/.test(text) ? Number(text) : MONTHS.indexOf(text.toLowerCase()) + 1);

/** Reads Unix seconds or milliseconds, or ISO 8601, which is UTC unless it says otherwise. `01/02/2024` is no date. */
export function timeOf(text: string): number | undefined {
  const trimmed = text.trim();
  if (/^\d{9,10}$/.test(trimmed)) return Number(trimmed) * 1000;
  if (/^\d{12,13}$/.test(trimmed)) return Number(trimmed);
  const [, day, time = '00:00', zone = 'Z'] = ISO_TIME.exec(trimmed) ?? [];
  const parsed = day ? Date.parse(`${day}T${time}${zone.toUpperCase().replace(/(\d\d)(\d\d)/, '$1:$2')}`) : NaN;
  return Number.isNaN(parsed) ? undefined : parsed;
}

/** A card's expiry, from `1/25`, `01 / 2025`, `012025`, `2025-01`, `202501` or `January,2025`. */
export function expiryOf(text: string): { month: string; year: string } | undefined {
  const trimmed = text.trim();
  const parts =
    /^(?<year>20\d\d)[-/]?(?<month>\d\d)$/.exec(trimmed) ??
    /^(?<month>\d\d?|[a-z]{3,9}) ?[-/,.] ?(?<year>\d\d|\d{4})$/i.exec(trimmed) ??
    /^(?<month>\d\d)(?<year>20\d\d)$/.exec(trimmed);
  const month = monthOf(parts?.groups?.month ?? '');
  const year = parts?.groups?.year ?? '';
  return month >= 1 && month <= 12 ? { month: twoDigits(month), year: year.padStart(4, '20') } : undefined;
}

/** Turns `October,2,2003` into `2003-10-02`, and leaves any other text as it is. */
export function withIsoDay(text: string): string {
  const [, name = '', day = '', year] = /^([a-z]{3,9}),(\d\d?),(\d{4})$/i.exec(text) ?? [];
  return monthOf(name) > 0 ? `${year}-${twoDigits(monthOf(name))}-${twoDigits(day)}` : text;
}
