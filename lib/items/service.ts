import { getDomain } from 'tldts';
import type { Item } from './item';
import { hostOf } from './links';

/** These name an app, and `com.example.app` would be read as the site `example.app`. */
const APP_ADDRESS = /^\s*(?:android|androidapp|iosapp|chrome-extension|moz-extension):/i;

const DOMAIN_OPTIONS = { allowPrivateDomains: true, extractHostname: false };

/** The site that an item belongs to: `example.co.uk`, `one.github.io`, or the host itself where it has no domain. */
export function serviceOf(item: Item): string | null {
  for (const { url } of item.urls) {
    const host = APP_ADDRESS.test(url) ? null : hostOf(url);
    if (host) return getDomain(host, DOMAIN_OPTIONS) ?? host;
  }
  return null;
}
