/** A scheme, as opposed to the host in `attic:8100/admin`. */
const SCHEME = /^[a-z][a-z\d+.-]*:(?!\d+(?:[/?#]|$))/i;

/** The usual address, whose host needs no parser. The last label starts with a letter, which rules out IPv4. */
const PLAIN_ADDRESS = /^https?:\/\/((?:[a-z\d-]+\.)*[a-z][a-z\d-]*)(?::\d{1,4})?(?:[/?#]|$)/;

function parseAddress(text: string): URL | null {
  const address = text.trim();
  const isBare = !SCHEME.test(address);
  // An email address, a phrase or a path would otherwise pass for a host.
  if (isBare && /^(?:[^/?#]*[@\s]|\/(?!\/))/.test(address)) return null;
  try {
    return new URL(isBare ? `https://${address}` : address);
  } catch {
    return null;
  }
}

/** An address that is safe as an `href`: http or https, with a bare host taken as https. */
export function safeLink(url: string): string | null {
  const parsed = parseAddress(url);
  return parsed?.protocol === 'https:' || parsed?.protocol === 'http:' ? parsed.href : null;
}

/** The host of an address of any scheme, in lower case. For `android://` that is the app's package name. */
export function hostOf(url: string): string | null {
  return PLAIN_ADDRESS.exec(url)?.[1] ?? (parseAddress(url)?.hostname.toLowerCase().replace(/\.$/, '') || null);
}
