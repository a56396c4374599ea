import { textOf } from '../../input/json';

/** An `otpauth://` link. Empty settings are left out; the others are not checked here. */
export function otpLink(type: string, account: unknown, settings: Record<string, unknown>): string {
  const label = [settings.issuer, account].map(textOf).filter(Boolean).map(escape).join(':');
  const query = Object.entries(settings)
    .filter(([, value]) => textOf(value) !== '')
    .map(([name, value]) => `${name}=${escape(textOf(value))}`);
  return `otpauth://${escape(type)}/${label}?${query.join('&')}`;
}

/** `encodeURIComponent` throws on half of a surrogate pair. */
function escape(text: string): string {
  return encodeURIComponent(text.replace(/\p{Surrogate}/gu, '\uFFFD'));
}
