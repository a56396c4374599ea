export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Reads a key that came from data, where `constructor` or `__proto__` must not reach the prototype. */
export function own<T>(object: Record<string, T> | undefined, key: string): T | undefined {
  return object && Object.hasOwn(object, key) ? object[key] : undefined;
}

export function keysOfBoth(a: object, b: object): string[] {
  return [...new Set([...Object.keys(a), ...Object.keys(b)])];
}

/** Equality of JSON values. Key order doesn't count, and a key set to `undefined` is absent. */
export function deepEqual(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (Array.isArray(a)) return Array.isArray(b) && a.length === b.length && a.every((x, i) => deepEqual(x, b[i]));
  return isObject(a) && isObject(b) && equalExcept(a, b, []);
}

export function equalExcept(a: object, b: object, ignored: readonly string[]): boolean {
  return keysOfBoth(a, b).every(
    (key) => ignored.includes(key) || deepEqual(own(a as JsonObject, key), own(b as JsonObject, key)),
  );
}
