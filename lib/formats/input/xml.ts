import { SaxesParser } from 'saxes';
import { StrongroomError } from '@/lib/protocol/errors';
import { checkDepth } from '../limits';

/** Elements and attributes held at one time. */
const MAX_NODES = 2_000_000;
/** Characters from one tag to the next; engines hold no string much longer. */
const MAX_RUN = 400_000_000;
const SLICE = 64 * 1024;

/** With more than seven handlers V8 makes a plain SaxesParser a slow dictionary; a subclass has room for them. */
class Parser extends SaxesParser {}

export interface XmlElement {
  /** As written, with any prefix. */
  name: string;
  attributes: Record<string, string>;
  line: number;
  /** Its own text, untrimmed. As XML defines it, a line end in the file reads as LF, and only `&#13;` as CR. */
  text: string;
  /** Where it stands in its parent's `text`. */
  offset: number;
  children: XmlElement[];
}

export interface XmlOptions {
  /** Levels that the format wraps around the 64 that its data may have. */
  extraDepth?: number;
  /** Sees each element when it closes. True takes it out of the tree, so that a large file is never held whole. */
  take?(element: XmlElement, ancestors: readonly XmlElement[]): boolean;
  onComment?(text: string, line: number): void;
}

/** Reads a document that comes in pieces, and returns its root. Throws `unreadable_file` or `too_large`. */
export function readXml(source: string | Iterable<string>, options: XmlOptions = {}): XmlElement {
  const parser = new Parser();
  const open: XmlElement[] = [];
  const nodesBefore: number[] = [];
  let root: XmlElement | undefined;
  let nodes = 0;
  let line = 1;
  let run = 0;

  const countNode = () => {
    if (++nodes > MAX_NODES) throw new StrongroomError('too_large', `The XML has too many parts (line ${line}).`);
  };
  const addText = (text: string) => {
    const element = open.at(-1);
    if (element) element.text += text;
  };

  parser.on('error', ({ message }) => {
    // An editor may leave a blank line above the declaration.
    if (!root && /XML declaration must (be|appear) at the start/.test(message)) return;
    throw malformed(parser.line, message);
  });
  parser.on('doctype', refuseEntities);
  parser.on('opentagstart', () => {
    // The character after the name has been read, and may have been a line end.
    line = parser.column === 0 ? parser.line - 1 : parser.line;
    run = 0;
    nodesBefore.push(nodes);
    checkDepth(nodesBefore.length - (options.extraDepth ?? 0), 'data');
    countNode();
  });
  parser.on('attribute', countNode);
  parser.on('opentag', ({ name, attributes }) => {
    const element = { name, attributes, line, text: '', offset: open.at(-1)?.text.length ?? 0, children: [] };
    root ??= element;
    open.push(element);
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('comment', (text) => options.onComment?.(text, parser.line));
  parser.on('closetag', () => {
    const element = open.pop() as XmlElement;
    const before = nodesBefore.pop() as number;
    if (options.take?.(element, open)) nodes = before;
    else open.at(-1)?.children.push(element);
  });

  for (const piece of typeof source === 'string' ? slices(source) : source) {
    run += piece.length;
    if (run > MAX_RUN) throw new StrongroomError('too_large', `The XML has too long a value (line ${line}).`);
    parser.write(piece);
  }
  if (open.length > 0) throw malformed(parser.line, 'the file ends before its last element does.');
  parser.close();
  return root as XmlElement;
}

/** The name of the first element, if the text starts like XML. Entity declarations are refused here already. */
export function rootName(text: string | null): string | undefined {
  if (text === null || !/^\s*</.test(text)) return undefined;
  const parser = new Parser();
  let name: string | undefined;
  let faults = 0;
  parser.on('error', () => faults++);
  parser.on('doctype', refuseEntities);
  parser.on('opentagstart', (tag) => (name ??= tag.name));
  for (let at = 0; name === undefined && faults < 10 && at < text.length; at += 256)
    parser.write(text.slice(at, at + 256));
  return name;
}

export function child(element: XmlElement | undefined, name: string): XmlElement | undefined {
  return element?.children.find((one) => one.name === name);
}

export function childrenNamed(element: XmlElement | undefined, name: string): XmlElement[] {
  return element?.children.filter((one) => one.name === name) ?? [];
}

/** Empty if there is no such child. */
export function childText(element: XmlElement | undefined, name: string): string {
  return child(element, name)?.text ?? '';
}

function* slices(text: string): Generator<string> {
  for (let at = 0; at < text.length; at += SLICE) yield text.slice(at, at + SLICE);
}

function refuseEntities(doctype: string): void {
  if (/<!ENTITY/i.test(doctype))
    throw new StrongroomError(
      'unreadable_file',
      'The XML has entity declarations, which no export needs. It was not read.',
    );
}

function malformed(line: number, message: string): StrongroomError {
  // What follows a colon is a name from the file, and after a stray "<" that is part of a secret.
  const cause = message.replace(/^\d+:\d+: /, '').replace(/: .*/s, '.');
  return new StrongroomError('unreadable_file', `The XML is malformed at line ${line}: ${cause} Export it again.`);
}
