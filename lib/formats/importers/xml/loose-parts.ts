import { newField } from '@/lib/items/create';
import type { Field } from '@/lib/items/item';
import { childText, type XmlElement } from '../../input/xml';

/** A date without a zone is in local time, as these programs wrote it. */
export function localTime(text: string): number | undefined {
  const time = /^\d{4}-\d\d-\d\dT/.test(text.trim()) ? Date.parse(text.trim()) : NaN;
  return time > 86_400_000 ? time : undefined;
}

/** Hidden fields for elements that an importer doesn't know. */
export function unknownFields(elements: XmlElement[]): Field[] {
  return elements.flatMap((element) => {
    const [name, value] = [childText(element, 'name'), childText(element, 'value')];
    if (name && value) return newField(name, value, true);
    if (element.children.length > 0) return unknownFields(element.children);
    return element.text === '' ? [] : newField(element.name, element.text, true);
  });
}

/** The children that aren't among `known`, or that repeat one. */
export function unreadChildren({ children }: XmlElement, known: readonly string[]): XmlElement[] {
  const unseen = new Set(known);
  return children.filter(({ name }) => !unseen.delete(name));
}
