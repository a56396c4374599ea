import { specOf } from '@/lib/items/specs';

const dateTime = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

/** "1 item", "1,200 items". */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString()} ${noun}${count === 1 ? '' : 's'}`;
}

/** "12 bytes", "1.5 MB". Units step by 1,024, as the limits do. */
export function formatBytes(bytes: number): string {
  if (bytes < 1024) return counted(bytes, 'byte');
  const power = Math.min(4, Math.floor(Math.log2(bytes) / 10));
  return `${(bytes / 1024 ** power).toLocaleString(undefined, { maximumFractionDigits: 1 })} ${'KMGT'[power - 1]}B`;
}

/** An imported date can be any number, and `Intl` throws on one that is out of range. */
export function formatTime(milliseconds: number): string {
  const date = new Date(milliseconds);
  return Number.isNaN(date.getTime()) ? 'at an unknown time' : dateTime.format(date);
}

/** A type's name inside a sentence: "secure note", but "SSH key". */
export function typeNoun(type: string): string {
  return specOf(type).label.replace(/^[A-Z](?=[a-z])/, (initial) => initial.toLowerCase());
}

export function titleOf(item: { title: string }): string {
  return item.title.trim() || 'Untitled';
}
