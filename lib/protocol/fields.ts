import * as z from 'zod';
import { base64Length, isBase64 } from '@/lib/crypto/encoding';
import { HASH_BYTES } from '@/lib/crypto/hash';

// Zod would otherwise probe for `new Function`, which the page's content security policy reports.
if (typeof navigator !== 'undefined' && 'onLine' in navigator) z.config({ jitless: true });

export const uuid = z
  .string()
  .regex(/^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/, 'must be a UUID in lower case')
  .meta({ format: 'uuid' });

export const base64 = z
  .string()
  .refine(isBase64, { message: 'must be base64 with padding', abort: true })
  .meta({ contentEncoding: 'base64' });

export const base64Of = (bytes: number): z.ZodString =>
  base64
    .refine((text) => base64Length(text) === bytes, `must be ${bytes} bytes in base64`)
    .meta({ contentEncoding: 'base64', description: `${bytes} bytes.` });

export const hash = base64Of(HASH_BYTES);

/** PostgreSQL's largest integer. */
export const MAX_COUNT = 2 ** 31 - 1;
export const count = z.number().int().min(0).max(MAX_COUNT);
export const time = z.iso.datetime();

/** One line of text. PostgreSQL can store neither NUL nor half a surrogate pair. */
export const line = (most: number): z.ZodString =>
  z
    .string()
    .min(1, 'must not be empty')
    .max(most, `must have at most ${most} characters`)
    .refine((text) => !/[\p{Cc}\p{Cs}]/u.test(text), 'must not hold control characters');

/** A whole number in a path or a query. */
export const numeral = (least: number, most: number): z.ZodType<number, unknown> =>
  z.preprocess(
    (text) => (typeof text === 'string' && /^\d+$/.test(text) ? Number(text) : text),
    z.number('must be a whole number').int().min(least).max(most),
  );

export const listOf = <T extends z.ZodType>(
  entry: T,
): z.ZodObject<{ data: z.ZodArray<T>; next_cursor: z.ZodNullable<z.ZodString> }> =>
  z.object({
    data: z.array(entry),
    next_cursor: z.string().nullable().describe('Pass it as `cursor` for the next page; null on the last.'),
  });

/** Names the first field at fault, such as `records.3.encrypted_data`. */
export function describeIssue({ issues: [issue] }: z.ZodError, whole: string): string {
  return `${issue?.path.join('.') || whole}: ${issue?.message}`;
}
