import { base64urlnopad } from '@scure/base';
import { Secret } from '@/lib/crypto/secret';
import type { LinkKey } from '@/lib/crypto/share-link';
import { StrongroomError } from '@/lib/protocol/errors';
import { uuid } from '@/lib/protocol/fields';

export interface LinkAddress {
  /** Without a trailing slash. */
  server: string;
  id: string;
  key: LinkKey;
}

export const formatLink = ({ server, id, key }: LinkAddress): string =>
  `${server}/share/${id}#${base64urlnopad.encode(key.expose())}`;

export function parseLink(text: string): LinkAddress {
  try {
    const { protocol, origin, pathname, hash } = new URL(text.trim());
    const [, prefix, id] = /^(.*)\/share\/([^/]+)$/.exec(pathname) ?? [];
    if (/^https?:$/.test(protocol))
      return {
        server: origin + prefix,
        id: uuid.parse(id),
        key: new Secret('link', base64urlnopad.decode(hash.slice(1))),
      };
  } catch {
    // The parsers' own messages quote the key.
  }
  throw new StrongroomError('invalid_input', 'That is not a whole share link. It needs all that comes after the #.');
}
