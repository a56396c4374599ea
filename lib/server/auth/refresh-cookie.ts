import { parse, serialize } from 'cookie';
import { StrongroomError } from '@/lib/protocol/errors';
import { config } from '../config/config';
import type { Exchange } from '../http/route';

const NAME = 'strongroom_refresh';

/**
 * SameSite alone would let in a sibling subdomain or another port. A browser labels each POST with Sec-Fetch-Site or
 * Origin, so a request with neither is not a forged one.
 */
export function refuseCrossSite({ requestHeaders }: Exchange): void {
  const site = requestHeaders.get('sec-fetch-site');
  const origin = requestHeaders.get('origin');
  const { baseUrl } = config();
  const ownHosts = [requestHeaders.get('host'), baseUrl && new URL(baseUrl).host];
  const own =
    site === null
      ? origin === null || (URL.canParse(origin) && ownHosts.includes(new URL(origin).host))
      : site === 'same-origin';
  if (!own) throw new StrongroomError('cross_site', "Only Strongroom's own pages may use the sign-in cookie.");
}

export function readRefreshCookie(exchange: Exchange): string | undefined {
  refuseCrossSite(exchange);
  return parse(exchange.requestHeaders.get('cookie') ?? '')[NAME];
}

/** Null removes the cookie. */
export function writeRefreshCookie({ requestHeaders, responseHeaders }: Exchange, token: string | null): void {
  responseHeaders.append(
    'set-cookie',
    serialize(NAME, token ?? '', {
      httpOnly: true,
      sameSite: 'strict',
      secure: requestHeaders.get('x-strongroom-tls') === '1',
      path: '/api/auth',
      maxAge: token === null ? 0 : Math.round(config().refreshTokenDays * 86_400),
    }),
  );
}
