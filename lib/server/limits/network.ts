import ipaddr from 'ipaddr.js';
import type { Exchange } from '../http/route';

/** What limits count an address as. Whoever has one IPv6 address has its whole /64. */
export function networkOf({ address }: Pick<Exchange, 'address'>): string {
  return ipaddr.IPv6.isValid(address) ? ipaddr.IPv6.parse(address).parts.slice(0, 4).join('/') : address;
}
