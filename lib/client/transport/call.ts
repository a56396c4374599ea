import { concat, type Bytes } from '@/lib/crypto/bytes';
import { successStatus, type Endpoint, type RequestOf, type ResponseOf } from '@/lib/protocol/api/endpoint';
import { API_ERROR_STATUS, StrongroomError, waitInWords, type ApiErrorCode } from '@/lib/protocol/errors';
import { describeIssue } from '@/lib/protocol/fields';
import { retryAfterOf, waitingItsTurn } from './retry-after';

/** A server that says nothing for this long counts as away. Sending a large body gets more time, as on a slow line. */
const SILENCE_MS = 20_000;
const SLOWEST_BYTES_PER_MS = 30;
/** Far above any honest answer; it keeps a server from filling the device's memory. */
const MOST_BYTES = 64 * 1024 * 1024;
const MOST_ERROR_BYTES = 64 * 1024;

export interface AnyRequest {
  params?: Record<string, unknown>;
  query?: Record<string, unknown>;
  body?: unknown;
}

export interface CallOptions {
  token?: string;
  headers?: Record<string, string>;
  signal?: AbortSignal;
  silenceMs?: number;
  /** The caller paces itself, and so hears of every 429. */
  paced?: boolean;
}

const unreachable = (): StrongroomError => new StrongroomError('offline', "The server can't be reached.");

function urlOf(server: string, path: string, { params = {}, query = {} }: AnyRequest): string {
  const filled = path.replace(/\{(\w+)\}/g, (_, name: string) => encodeURIComponent(String(params[name])));
  const given = Object.entries(query).flatMap(([name, value]) => (value === undefined ? [] : [[name, String(value)]]));
  return `${server}${filled}${given.length > 0 ? '?' : ''}${new URLSearchParams(given)}`;
}

function parseJson(bytes: Bytes): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    return undefined;
  }
}

function refusalOf(headers: Headers, { error, detail, ...extra }: Record<string, unknown>): StrongroomError {
  const seconds = retryAfterOf(headers);
  const sentence =
    error === 'too_many_requests' && typeof detail === 'string'
      ? detail.slice(0, 500)
      : `The server is getting too many requests. Try again ${seconds ? `in ${waitInWords(seconds)}` : 'shortly'}.`;
  return new StrongroomError('too_many_requests', sentence, { ...extra, retry_after: seconds ?? extra.retry_after });
}

function failureOf({ status, headers }: Response, body: Bytes): StrongroomError {
  const json = (parseJson(body) ?? {}) as Record<string, unknown>;
  if (status === 429) return refusalOf(headers, json);
  const { error, detail, ...extra } = json;
  if (typeof error === 'string' && typeof detail === 'string')
    return new StrongroomError(
      Object.hasOwn(API_ERROR_STATUS, error) ? (error as ApiErrorCode) : 'unavailable',
      detail.slice(0, 500),
      extra,
    );
  // A proxy answers like this when the server behind it is down.
  if (status >= 502 && status <= 504) return unreachable();
  if (status === 413)
    return new StrongroomError('too_large', 'A proxy in front of the server refuses a request this large.');
  return new StrongroomError(
    'unavailable',
    `The answer (HTTP ${status}) is not from Strongroom. Check the server's address.`,
  );
}

/** Stops reading once it has more than `most` bytes. */
async function collect(pieces: AsyncIterable<Bytes>, most: number): Promise<Bytes> {
  const all: Bytes[] = [];
  let size = 0;
  for await (const piece of pieces) {
    all.push(piece);
    if ((size += piece.length) > most) break;
  }
  return concat(all);
}

/** Makes one request, and yields the body of a successful answer as it arrives. `server` has no trailing slash. */
export async function* stream(
  server: string,
  endpoint: Endpoint,
  request: AnyRequest,
  { token, headers: further, signal, silenceMs = SILENCE_MS }: CallOptions,
): AsyncGenerator<Bytes> {
  const body = endpoint.takes ? (request.body as Bytes) : (JSON.stringify(request.body) as string | undefined);
  const headers = {
    ...further,
    ...(token && { authorization: `Bearer ${token}` }),
    ...(body !== undefined && { 'content-type': endpoint.takes ?? 'application/json' }),
  };
  const cutter = new AbortController();
  const cut = (): void => cutter.abort();
  async function patiently<T>(pending: Promise<T>, moreMs = 0): Promise<T> {
    const timer = setTimeout(cut, silenceMs + moreMs);
    try {
      return await pending;
    } catch {
      throw signal?.aborted ? (signal.reason as Error) : unreachable();
    } finally {
      clearTimeout(timer);
    }
  }
  let ended = false;
  async function* piecesOf(response: Response): AsyncGenerator<Bytes> {
    const reader = response.body?.getReader();
    for (let next; reader && !(next = await patiently(reader.read())).done;) yield next.value;
    ended = true;
  }

  signal?.throwIfAborted();
  signal?.addEventListener('abort', cut);
  try {
    // A redirect would carry keys and tokens to an address that the user never gave.
    const init = { method: endpoint.method, headers, body, signal: cutter.signal, redirect: 'error' as const };
    const response = await patiently(
      fetch(urlOf(server, endpoint.path, request), init),
      (body?.length ?? 0) / SLOWEST_BYTES_PER_MS,
    );
    // Only the exact status counts: a captive portal says 200 to everything.
    if (response.status !== successStatus(endpoint))
      throw failureOf(response, await collect(piecesOf(response), MOST_ERROR_BYTES));
    yield* piecesOf(response);
  } finally {
    signal?.removeEventListener('abort', cut);
    if (!ended) cut();
  }
}

export function callRaw(
  server: string,
  endpoint: Endpoint,
  request: AnyRequest,
  options: CallOptions & { most?: number },
): Promise<Bytes> {
  const send = (): Promise<Bytes> => collect(stream(server, endpoint, request, options), options.most ?? MOST_BYTES);
  return options.paced ? send() : waitingItsTurn(send, options.signal);
}

/** Makes one request and checks the answer's shape. */
export async function call<E extends Endpoint>(
  server: string,
  endpoint: E,
  request: RequestOf<E>,
  options: CallOptions = {},
): Promise<ResponseOf<E>> {
  const bytes = await callRaw(server, endpoint, request as AnyRequest, options);
  const parsed = endpoint.response?.safeParse(parseJson(bytes));
  if (parsed && !parsed.success)
    throw new StrongroomError(
      'unavailable',
      `The server's answer is malformed (${describeIssue(parsed.error, 'body')}).`,
    );
  return parsed?.data as ResponseOf<E>;
}
