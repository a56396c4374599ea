/** A plain request, as curl would make it. A string or a stream is sent as it is. */
export async function request(method, path, { token, body, headers = {}, server = process.env.TEST_SERVER_URL } = {}) {
  const raw = typeof body === 'string' || body instanceof ReadableStream;
  const response = await fetch(server + path, {
    method,
    headers: { ...(token && { authorization: `Bearer ${token}` }), ...headers },
    body: raw ? body : JSON.stringify(body),
    duplex: 'half',
  });
  const type = response.headers.get('content-type') ?? '';
  // A stream of events has no end to wait for.
  const text = type === 'text/event-stream' ? await response.body.cancel().then(() => '') : await response.text();
  return {
    status: response.status,
    headers: response.headers,
    text,
    body: type.includes('json') ? JSON.parse(text) : undefined,
  };
}

/** `api('GET', '/api/vaults')`, with the session's token. */
export async function apiOf({ connection }) {
  const token = await connection.renew();
  return (method, path, body?) => request(method, path, { token, body, server: connection.server });
}

export const base64 = (text) => Buffer.from(text).toString('base64');
