import * as z from 'zod';
import { KEY_BYTES } from '@/lib/crypto/secret';
import { base64Of, count } from '@/lib/protocol/fields';
import { LIMITS, LINK_LIMITS } from '@/lib/protocol/limits';

/** An item has at most 1,000 websites, 1,000 fields and 5,000 variables. */
const MOST_ROWS = 7100;

const row = z.object({ label: z.string(), value: z.string(), secret: z.boolean(), website: z.boolean().optional() });
export type SharedRow = z.infer<typeof row>;

/** What a link seals. Its sender is a stranger to the reader, who checks the shape. */
export const linkContents = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('text'), text: z.string() }),
  z.object({ kind: z.literal('item'), title: z.string(), rows: z.array(row).max(MOST_ROWS) }),
  z.object({
    kind: z.literal('file'),
    name: z.string().max(LIMITS.attachmentNameLength),
    size: count.max(LINK_LIMITS.fileBytes),
    key: base64Of(KEY_BYTES),
  }),
]);
export type LinkContents = z.infer<typeof linkContents>;

/** Without what would make it a path, hide it, or make it end in something else than it seems to. */
export const safeFileName = (name: string): string =>
  name
    .replace(/[\p{Cc}\p{Bidi_Control}/\\:]/gu, '_')
    .replace(/^[.\s]+/, '')
    .trim() || 'file';
