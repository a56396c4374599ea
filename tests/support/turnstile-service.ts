import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

const SCRIPT = `
window.turnstile = {
  render(container, { sitekey, action, callback }) {
    const button = container.appendChild(document.createElement('button'));
    button.textContent = 'I am a person';
    button.onclick = () => callback([sitekey, location.hostname, action, crypto.randomUUID()].join('|'));
  },
};
window[new URL(document.currentScript.src).searchParams.get('onload')]();`;

/**
 * Stands in for Cloudflare's script and its verification. A token is `site key|host name|action|anything`, and is
 * taken any number of times. `service.answer` may be set to `[status, body]`.
 */
export async function startTurnstileService() {
  const [siteKey, secret] = ['site-key', randomUUID()];
  const server = createServer(async (request, response) => {
    if (request.method === 'GET')
      return response
        .writeHead(200, { 'content-type': 'text/javascript', 'access-control-allow-origin': '*' })
        .end(SCRIPT);
    const form = Object.fromEntries(new URLSearchParams(await text(request)));
    service.asked.push(form);
    const [key, hostname, action] = form.response.split('|');
    const code = (form.secret !== secret && 'invalid-input-secret') || (key !== siteKey && 'invalid-input-response');
    const [status, body] = service.answer ?? [
      200,
      { success: !code, hostname, action, 'error-codes': code ? [code] : [] },
    ];
    response.writeHead(status).end(JSON.stringify(body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${server.address().port}`;
  const service = {
    asked: [],
    answer: null,
    settings: {
      TURNSTILE_SITE_KEY: siteKey,
      TURNSTILE_SECRET_KEY: secret,
      TURNSTILE_SCRIPT_URL: `${url}/api.js`,
      TURNSTILE_VERIFY_URL: `${url}/siteverify`,
    },
    close: () => server.close().closeAllConnections(),
  };
  return service;
}
