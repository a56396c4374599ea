/**
 * A value that the whole process shares. Next bundles lib/server apart from the HTTP entry, so a module's own
 * variables exist twice.
 */
export function processWide<T>(name: string): { value?: T } {
  const slots = globalThis as Record<symbol, { value?: T } | undefined>;
  return (slots[Symbol.for(`strongroom.${name}`)] ??= {});
}
