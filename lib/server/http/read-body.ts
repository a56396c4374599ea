import { concat, fromUtf8, type Bytes } from '@/lib/crypto/bytes';
import { StrongroomError } from '@/lib/protocol/errors';
import { LIMITS } from '@/lib/protocol/limits';

/** The HTTP entry refuses a declared length over the limit; this stops a body that declares none. */
export async function readBytes({ body }: Request): Promise<Bytes> {
  if (!body) return new Uint8Array(0);
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (const reader = body.getReader(); ;) {
    const { done, value } = await reader.read().catch(() => {
      throw new StrongroomError('invalid_request', 'body: the connection ended before all of it came');
    });
    if (done) return concat(chunks);
    size += value.length;
    if (size > LIMITS.bodyBytes) throw new StrongroomError('too_large', 'A request body may have at most 10 MB.');
    chunks.push(value);
  }
}

/** Undefined where there is no body. */
export async function readJsonBody(request: Request): Promise<unknown> {
  const bytes = await readBytes(request);
  if (bytes.length === 0) return undefined;
  try {
    return JSON.parse(fromUtf8(bytes).replace(/^\uFEFF/, ''));
  } catch {
    // The parser's own message quotes the body.
    throw new StrongroomError('invalid_request', 'body: must be JSON in UTF-8');
  }
}
