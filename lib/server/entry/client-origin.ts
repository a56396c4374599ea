import type { IncomingMessage } from 'node:http';
import { log } from '../log';
import { isWithin, parseAddress, parseRange, type Address, type AddressRange } from './address-range';

export interface ProxyOptions {
  trustedProxies?: string[];
  /** In lower case. */
  placeHeaders?: string[];
}

const PLACE_LENGTH = 100;

/** Some proxies add the port. */
const parseHop = (hop: string): Address | undefined =>
  parseAddress(hop.trim().replace(/^\[(.*)\](?::\d+)?$|^([\d.]+):\d+$/, '$1$2'));

/** Each trusted proxy vouches for the entry before it. Anything further left is the client's own claim. */
function clientBehind(peer: Address, forwardedFor: string, trusted: AddressRange[]): Address {
  let client = peer;
  for (const hop of forwardedFor.split(',').reverse()) {
    const earlier = isWithin(client, trusted) && parseHop(hop);
    if (!earlier) break;
    client = earlier;
  }
  return client;
}

/** Proxies send UTF-8 either as it is or percent-encoded. */
function textOf(header: string): string {
  const text = Buffer.from(header, 'latin1').toString();
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function placeOf({ headers }: IncomingMessage, names: string[]): string {
  const parts = names.map((name) =>
    textOf(String(headers[name] ?? ''))
      .replace(/[\p{C}\s]+/gu, ' ')
      .trim(),
  );
  return [...parts.filter(Boolean).join(', ')].slice(0, PLACE_LENGTH).join('');
}

/** Gives the function that tells the routes where a request is from, whatever the request says of that itself. */
export function originStamper({
  trustedProxies = [],
  placeHeaders = [],
}: ProxyOptions): (request: IncomingMessage) => void {
  const trusted = trustedProxies.map(parseRange).filter((range) => range !== undefined);
  const forwardingHeaders = ['x-forwarded-for', 'forwarded', ...placeHeaders];
  let hasWarned = false;
  return (request) => {
    const { headers } = request;
    const peer = parseAddress(request.socket.remoteAddress ?? '');
    const isTrusted = peer && isWithin(peer, trusted);
    if (!isTrusted && !hasWarned && forwardingHeaders.some((name) => name in headers)) {
      hasWarned = true;
      log.warn(
        'Forwarded headers from a peer that is not in TRUSTED_PROXIES are ignored. If a proxy is in front of this ' +
          "server, list it there, or all its clients will share one address's limits.",
      );
    }
    const place = isTrusted && placeOf(request, placeHeaders);
    headers['x-strongroom-peer'] = peer ? String(clientBehind(peer, String(headers['x-forwarded-for']), trusted)) : '';
    if (place) headers['x-strongroom-place'] = encodeURIComponent(place);
    else delete headers['x-strongroom-place'];
  };
}
