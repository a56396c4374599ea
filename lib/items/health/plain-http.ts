import type { Item } from '../item';
import { hostOf } from '../links';

/** Traffic to these never leaves the device, or in Tor's case is encrypted anyway. */
const PROTECTED_HOST = /^(?:(?:.+\.)?localhost|127(?:\.\d+){3}|0\.0\.0\.0|\[::1\]|.+\.onion)$/;

const LOCAL_HOSTS = [
  /^(?:10\.\d+|192\.168|169\.254|172\.(?:1[6-9]|2\d|3[01]))\.\d+\.\d+$/,
  /^\[(?:f[cd][\da-f]{2}|fe80):/,
  /\.(?:local|lan|internal|home\.arpa)$/,
  /^[^.[]+$/,
];

export interface PlainAddress {
  host: string;
  /** A router or the like, which often has no HTTPS to offer. */
  local: boolean;
}

/** An address of the item that says `http:`, on the internet if it has one there. A bare host is opened as HTTPS. */
export function plainAddressOf({ urls, values }: Item): PlainAddress | undefined {
  let found: PlainAddress | undefined;
  for (const address of [...urls.map(({ url }) => url), values.machine ?? '']) {
    const host = /^\s*http:/i.test(address) ? hostOf(address) : null;
    if (!host || PROTECTED_HOST.test(host)) continue;
    if (!LOCAL_HOSTS.some((pattern) => pattern.test(host))) return { host, local: false };
    found ??= { host, local: true };
  }
  return found;
}
