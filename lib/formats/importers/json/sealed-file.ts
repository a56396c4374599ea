import { isObject, type JsonObject } from '@/lib/items/plain-data';
import { StrongroomError } from '@/lib/protocol/errors';
import type { ImportFile } from '../../input/file';
import { parseJson, textOf } from '../../input/json';

export function passwordOf(file: ImportFile, product: string): string {
  if (file.options.password) return file.options.password;
  throw new StrongroomError('file_password_needed', `This ${product} export is protected by a password.`);
}

export function wrongPassword(product: string): never {
  throw new StrongroomError('wrong_file_password', `The password does not open this ${product} export.`);
}

export function damaged(part: string): never {
  throw new StrongroomError('unreadable_file', `The file’s ${part} is damaged. Export it again.`);
}

/** A key-derivation setting: a whole number from 1. */
export function settingOf(value: unknown): number {
  const number = Number(textOf(value));
  return Number.isInteger(number) && number > 0 ? number : damaged('key-derivation setting');
}

export function parseOpened(plain: ArrayBuffer): JsonObject {
  const { value } = parseJson(new TextDecoder().decode(plain));
  return isObject(value) ? value : damaged('content');
}
