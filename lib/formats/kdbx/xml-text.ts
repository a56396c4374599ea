/** What XML forbids, and the controls that KeePass and KeePassXC strip when they save. */
const NOT_IN_XML = /[^\t\n\r\x20-\x7e\x85\xa0-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;
const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

/** Whether the text survives KeePass unprotected, which also changes CR and drops a value of white space alone. */
export function fitsXml(text: string): boolean {
  return text.search(NOT_IN_XML) < 0 && !text.includes('\r') && (text === '' || text.trim() !== '');
}

/** A protected value holds any UTF-8, but KeePassXC ends it at a NUL and drops a byte-order mark at its start. */
export function shownValue(text: string): string {
  return text.toWellFormed().replace(/\0|^\ufeff/g, '\ufffd');
}

/** For names, which can't be protected. */
export function shownName(text: string): string {
  return text
    .replace(NOT_IN_XML, '\ufffd')
    .replace(/[\t\r\n]/g, ' ')
    .trim();
}

export function xmlJson(value: unknown): string {
  return JSON.stringify(value).replace(NOT_IN_XML, (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function textElement(name: string, text: string): string {
  return `<${name}>${text.replace(/[&<>]/g, (one) => ESCAPES[one] ?? one)}</${name}>`;
}
