import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';

export const sha1 = (text) => createHash('sha1').update(text).digest('hex').toUpperCase();

/**
 * A local stand-in for a breach service, which knows `counts` by password; 0 makes a row of padding.
 * `service.answer` may be set to `(response) => void`, to misbehave.
 */
export async function startBreachService(counts: Record<string, number>) {
  const service = { url: '', requests: [], answer: null, close };
  const server = createServer(({ url, headers }, response) => {
    service.requests.push({ url, headers });
    if (service.answer) return service.answer(response);
    const rows = Object.entries(counts)
      .filter(([password]) => url === `/range/${sha1(password).slice(0, 5)}`)
      .map(([password, count]) => `${sha1(password).slice(5)}:${count}`);
    response.end([`${'0'.repeat(35)}:3`, ...rows, `${'F'.repeat(35)}:0`].join('\r\n'));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  service.url = `http://127.0.0.1:${server.address().port}/range`;

  async function close() {
    server.closeAllConnections();
    await once(server.close(), 'close');
  }
  return service;
}
