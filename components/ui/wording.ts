import { specOf } from '@/lib/items/specs';

const dateTime = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

/** "1 item", "1,200 items". */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString()} ${noun}${count === 1 ? '' : 's'}`;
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
