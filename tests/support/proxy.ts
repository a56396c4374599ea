import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { readPage, writePage } from '@/lib/protocol/sync-page';

/**
 * Stands between a client and a test's own server, and records all that passes.
 *
 * `proxy.meddle` may be set to `async (exchange, pass) => answer`. `pass()` asks the real server. An answer is
 * `{ status, headers, body }` with the body as a Buffer; null cuts the connection.
 */
export async function startProxy(target) {
  const proxy = { url: '', traffic: [], meddle: null, close };

  function ask({ method, path, headers, body }) {
    const { 'accept-encoding': _compressed, 'transfer-encoding': _chunked, ...plain } = headers;
    const sent = forward(target + path, { method, headers: { ...plain, 'content-length': body.length }, agent: false });
    sent.end(body);
    return once(sent, 'response').then(([response]) => response);
  }

  async function pass(exchange) {
    const response = await ask(exchange);
    return { status: response.statusCode, headers: response.headers, body: await buffer(response) };
  }

  async function relay(exchange, response) {
    const source = await ask(exchange);
    source.on('data', (body) => proxy.traffic.push({ ...exchange, answer: { body } }));
    await pipeline(source, response.writeHead(source.statusCode, source.headers));
  }

  const server = createServer(async (request, response) => {
    try {
      const exchange = {
        method: request.method,
        path: request.url,
        headers: request.headers,
        body: await buffer(request),
      };
      if (exchange.path === '/api/events' && !proxy.meddle) return await relay(exchange, response);
      const answer = await (proxy.meddle ? proxy.meddle(exchange, (other = exchange) => pass(other)) : pass(exchange));
      proxy.traffic.push({ ...exchange, answer });
      if (!answer) return response.destroy();
      const { 'transfer-encoding': _chunked, connection: _closed, ...headers } = answer.headers ?? {};
      response.writeHead(answer.status, { ...headers, 'content-length': answer.body.length }).end(answer.body);
    } catch {
      response.destroy();
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  proxy.url = `http://localhost:${server.address().port}`;

  async function close() {
    server.closeAllConnections();
    await once(server.close(), 'close');
  }
  return proxy;
}

export const offline = async () => null;

/** Changes the JSON of the answers to requests that match, such as `/^GET .*\/sync\?/`. */
export const rewriting = (pattern, change) => async (exchange, pass) => {
  const answer = await pass();
  if (!pattern.test(`${exchange.method} ${exchange.path}`) || answer.status >= 300) return answer;
  return { ...answer, body: Buffer.from(JSON.stringify(await change(JSON.parse(answer.body), exchange))) };
};

const uint32 = (value) => Buffer.from(value.toString(16).padStart(8, '0'), 'hex');

/** Changes the pages of records that a vault's sync sends; an empty id means any vault. */
export const rewritingPages = (vaultId, change) => async (exchange, pass) => {
  const answer = await pass();
  if (!exchange.path.includes(`${vaultId}/sync?`) || answer.status !== 200) return answer;
  const { frames, ...header } = await change(readPage(new Uint8Array(answer.body)));
  const parts = frames.flatMap(({ leaf, seq, sealed }) => [
    leaf,
    uint32(seq),
    uint32(sealed?.length ?? 0),
    sealed ?? Buffer.of(),
  ]);
  return { ...answer, body: Buffer.from(writePage(header, Buffer.concat(parts))) };
};
