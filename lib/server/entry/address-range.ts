import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';

export type Address = ipaddr.IPv4 | ipaddr.IPv6;
export type AddressRange = [Address, number];

/** Takes only the usual spellings, and gives an IPv4 address as such even where it is written as IPv6. */
export function parseAddress(text: string): Address | undefined {
  const [bare = ''] = text.split('%');
  return isIP(bare) && ipaddr.isValid(bare) ? ipaddr.process(bare) : undefined;
}

/** An address, or a range such as 10.0.0.0/8. */
export function parseRange(text: string): AddressRange | undefined {
  const [, start = '', bits] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(text) ?? [];
  const address = parseAddress(start);
  if (!address) return undefined;
  const most = address.kind() === 'ipv4' ? 32 : 128;
  return Number(bits ?? most) <= most ? [address, Number(bits ?? most)] : undefined;
}

export const isWithin = (address: Address, ranges: AddressRange[]): boolean =>
  ranges.some(([start, bits]) => start.kind() === address.kind() && address.match(start, bits));
