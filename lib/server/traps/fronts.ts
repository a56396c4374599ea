import type { Bytes } from '@/lib/crypto/bytes';
import { StrongroomError } from '@/lib/protocol/errors';
import type { Exchange } from '../http/route';
import { trip } from './trip';

// What a trap's user sees. Nothing here names the product or repeats what was sent, and none of it needs a script.

const MOST_FORM_BYTES = 16 * 1024;

const STYLE = `body{margin:0;font:16px/1.5 Arial,sans-serif;background:#f0f2f5;color:#222}
main{box-sizing:border-box;width:min(24rem,92%);margin:14vh auto;padding:2rem;background:#fff;border:1px solid #d5d9df;border-radius:4px}
h1{margin:0 0 1rem;font-size:1.4rem}label{display:block;margin-bottom:1rem}[role=alert]{color:#b00020}
input,button{box-sizing:border-box;width:100%;padding:.55rem;font:inherit;border:1px solid #767d87;border-radius:3px}
button{background:#1f5bb5;color:#fff;border:0}`;

const FORM = `<form method="post">
<label>Username<input name="username" autocomplete="username" required></label>
<label>Password<input name="password" type="password" autocomplete="current-password" required></label>
<button>Sign in</button></form>`;

const page = ({ requestHeaders }: Exchange, title: string, body: string): string => `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">
<meta name="robots" content="noindex"><link rel="icon" href="data:,"><title>${title}</title>
<style nonce="${requestHeaders.get('x-nonce') ?? ''}">${STYLE}</style></head>
<body><main><h1>${title}</h1>${body}</main></body></html>
`;

export async function showDocument(token: string, exchange: Exchange): Promise<string> {
  await trip(token, 'link', exchange);
  return page(exchange, 'Document unavailable', '<p>This document has been moved, or is no longer shared.</p>');
}

export const showSignIn = async (exchange: Exchange): Promise<string> => page(exchange, 'Sign in', FORM);

export async function refuseSignIn(form: Bytes, exchange: Exchange): Promise<string> {
  const fields = new URLSearchParams(new TextDecoder().decode(form.subarray(0, MOST_FORM_BYTES)));
  await trip(fields.get('password') ?? '', 'sign-in', exchange);
  return page(exchange, 'Sign in', `<p role="alert">Incorrect username or password.</p>${FORM}`);
}

export async function refuseKey(exchange: Exchange): Promise<never> {
  const { requestHeaders } = exchange;
  const key = requestHeaders.get('x-api-key') ?? requestHeaders.get('authorization')?.replace(/^Bearer +/i, '');
  await trip(key ?? '', 'key', exchange);
  throw new StrongroomError('unauthorized', 'Invalid API key.');
}
