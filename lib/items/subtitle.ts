import type { Item } from './item';
import { hostOf } from './links';
import { optionLabel } from './specs';

/** The line under an item's title in a list. Never a secret or a part of one, and never the notes. */
export function subtitleOf(item: Item): string {
  const { values } = item;
  switch (item.type) {
    case 'login':
      return values.username || values.email || firstHost(item);
    case 'card':
      return join(values.brand, ' · ', values.cardholder);
    case 'identity':
      return join(values.firstName, ' ', values.lastName) || values.email || values.company || '';
    case 'api-key':
      return values.keyId || values.environment || firstHost(item);
    case 'env': {
      const count = item.variables?.length ?? 0;
      return count === 1 ? '1 variable' : `${count} variables`;
    }
    case 'ssh-key':
      return values.fingerprint ?? '';
    case 'server':
      return join(values.username, ' · ', values.machine || values.domain) || optionLabel(values.kind ?? '');
    default:
      return '';
  }
}

function join(first: string | undefined, separator: string, second: string | undefined): string {
  return first && second ? first + separator + second : first || second || '';
}

function firstHost({ urls }: Item): string {
  return (urls[0] && hostOf(urls[0].url)) ?? '';
}
