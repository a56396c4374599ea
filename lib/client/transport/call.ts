import { successStatus, type Endpoint, type RequestOf, type ResponseOf } from '@/lib/protocol/api/endpoint';
import { API_ERROR_STATUS, StrongroomError, type ApiErrorCode } from '@/lib/protocol/errors';
import { describeIssue } from '@/lib/protocol/fields';

/** A server that says nothing for this long counts as away. A large body gets more time, as on a slow line. */
const SILENCE_MS = 20_000;
const SLOWEST_BYTES_PER_MS = 30;

interface AnyRequest {
  params?: Record<string, unknown>;
  query?: Record<string, unknown>;
  body?: unknown;
}

export interface CallOptions {
  token?: string;
  signal?: AbortSignal;
}

export const unreachable = (): StrongroomError => new StrongroomError('offline', "The server can't be reached.");

export function urlOf(server: string, path: string, { params = {}, query = {} }: AnyRequest): string {
  const filled = path.replace(/\{(\w+)\}/g, (_, name: string) => encodeURIComponent(String(params[name])));
  const given = Object.entries(query).flatMap(([name, value]) => (value === undefined ? [] : [[name, String(value)]]));
  return `${server}${filled}${given.length > 0 ? '?' : ''}${new URLSearchParams(given)}`;
}

async function exchange(url: string, init: RequestInit & { body?: string }): Promise<{ status: number; text: string }> {
  const watchdog = new AbortController();
  let timer = setTimeout(() => watchdog.abort(), SILENCE_MS + (init.body?.length ?? 0) / SLOWEST_BYTES_PER_MS);
  try {
    const signal = init.signal ? AbortSignal.any([init.signal, watchdog.signal]) : watchdog.signal;
    // A redirect would carry keys and tokens to an address that the user never gave.
    const response = await fetch(url, { ...init, signal, redirect: 'error' });
    clearTimeout(timer);
    const expected = Number(response.headers.get('content-length')) || 12_000_000;
    timer = setTimeout(() => watchdog.abort(), SILENCE_MS + expected / SLOWEST_BYTES_PER_MS);
    return { status: response.status, text: await response.text() };
  } catch {
    throw init.signal?.aborted ? (init.signal.reason as Error) : unreachable();
  } finally {
    clearTimeout(timer);
  }
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function failureOf(status: number, text: string): StrongroomError {
  const { error, detail, ...extra } = (parseJson(text) ?? {}) as Record<string, unknown>;
  if (typeof error === 'string' && typeof detail === 'string' && Object.hasOwn(API_ERROR_STATUS, error))
    return new StrongroomError(error as ApiErrorCode, detail.slice(0, 500), extra);
  // A proxy answers like this when the server behind it is down.
  if (status >= 502 && status <= 504) return unreachable();
  if (status === 413)
    return new StrongroomError('too_large', 'A proxy in front of the server refuses a request this large.');
  return new StrongroomError(
    'unavailable',
    `The answer (HTTP ${status}) is not from Strongroom. Check the server's address.`,
  );
}

/** Makes one request and checks the answer's shape. `server` has no trailing slash. */
export async function call<E extends Endpoint>(
  server: string,
  endpoint: E,
  request: RequestOf<E>,
  { token, signal }: CallOptions = {},
): Promise<ResponseOf<E>> {
  const { body } = request as AnyRequest;
  const { status, text } = await exchange(urlOf(server, endpoint.path, request as AnyRequest), {
    method: endpoint.method,
    headers: {
      ...(token && { authorization: `Bearer ${token}` }),
      ...(body !== undefined && { 'content-type': 'application/json' }),
    },
    body: body === undefined ? undefined : JSON.stringify(body),
    signal,
  });
  // Only the exact status counts: a captive portal says 200 to everything.
  if (status !== successStatus(endpoint)) throw failureOf(status, text);
  const parsed = endpoint.response?.safeParse(parseJson(text));
  if (parsed && !parsed.success)
    throw new StrongroomError(
      'unavailable',
      `The server's answer is malformed (${describeIssue(parsed.error, 'body')}).`,
    );
  return parsed?.data as ResponseOf<E>;
}
