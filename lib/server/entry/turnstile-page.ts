import { randomBytes } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Turnstile } from '../config/config';
import { SECURITY_HEADERS } from './security-headers';

const STYLE = `
:root { color-scheme: light dark; font: 14px/1.5 system-ui, sans-serif }
body { margin: 0 }
main { display: grid; justify-items: center; gap: 8px; text-align: center }
h1 { margin: 15vh 0 8px; font-size: 20px }
p { margin: 0 }
textarea { display: block; box-sizing: border-box; width: min(90vw, 480px); margin: 8px auto; font: 12px monospace }`;

// In the app's frame the token goes to the app's origin and no other. On its own, the page shows it.
const SCRIPT = `
const { sitekey, action, app } = document.body.dataset;
const [heading, widget, note, result] = document.querySelector('main').children;
const framed = parent !== window;
heading.hidden = framed;
const fail = () => void (note.textContent = 'The check could not be loaded.');
function pass(token) {
  if (framed) return parent.postMessage({ turnstile: token }, app);
  result.hidden = false;
  result.control.value = token;
  result.control.select();
}
addEventListener('error', (event) => event.target instanceof HTMLScriptElement && fail(), true);
window.showCheck = () => turnstile.render(widget, { sitekey, action, callback: pass, 'error-callback': fail });`;

const attribute = (text: string): string => text.replace(/[&"<>]/g, (character) => `&#${character.charCodeAt(0)};`);

function pageOf({ siteKey, scriptUrl, appOrigin }: Turnstile, action: string, nonce: string): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Strongroom: a quick check</title>
<link rel="icon" href="data:,">
<style nonce="${nonce}">${STYLE}</style>
<body data-sitekey="${attribute(siteKey)}" data-action="${action}" data-app="${attribute(appOrigin)}">
<main>
<h1>A quick check</h1>
<div></div>
<p role="alert"></p>
<label hidden>Copy this code to where Strongroom asks for it. It works once, for five minutes.
<textarea readonly rows="8"></textarea></label>
</main>
<script nonce="${nonce}">${SCRIPT}</script>
<script nonce="${nonce}" src="${attribute(scriptUrl)}?render=explicit&amp;onload=showCheck" crossorigin async></script>
</html>`;
}

/** By name alone: browsers share cookies and passkeys between the ports of a host. */
export function isForTurnstile({ headers }: IncomingMessage, { origin }: Turnstile): boolean {
  return headers.host?.toLowerCase().replace(/\.?(:\d*)?$/, '') === new URL(origin).hostname;
}

/** All that Turnstile's host name serves, so that Cloudflare's script never shares an origin with any of the app. */
export function serveTurnstilePage(request: IncomingMessage, response: ServerResponse, turnstile: Turnstile): void {
  const { 'X-Frame-Options': _, ...common } = SECURITY_HEADERS;
  const action = request.method === 'GET' && /^\/\?action=([\w-]{1,32})$/.exec(request.url ?? '')?.[1];
  if (!action)
    return void response
      .writeHead(404, { ...SECURITY_HEADERS, 'Content-Type': 'text/plain', Connection: 'close' })
      .end('There is nothing here.\n');

  const nonce = randomBytes(18).toString('base64');
  const service = new URL(turnstile.scriptUrl).origin;
  const policy = [
    "default-src 'none'",
    `script-src 'nonce-${nonce}' ${service}`,
    `style-src 'nonce-${nonce}'`,
    'img-src data:',
    `frame-src ${service}`,
    `connect-src ${service}`,
    "base-uri 'none'",
    "form-action 'none'",
    `frame-ancestors ${turnstile.appOrigin}`,
  ];
  response.writeHead(200, {
    ...common,
    // The app may embed only what is isolated as it is itself. On its own, the page asks less of Cloudflare's frame.
    'Cross-Origin-Embedder-Policy': request.headers['sec-fetch-dest'] === 'document' ? 'unsafe-none' : 'require-corp',
    'Cross-Origin-Resource-Policy': 'cross-origin',
    'Referrer-Policy': 'strict-origin',
    'Content-Security-Policy': policy.join('; '),
    'Content-Type': 'text/html; charset=utf-8',
    'Cache-Control': 'no-store',
  });
  response.end(pageOf(turnstile, action, nonce));
}
