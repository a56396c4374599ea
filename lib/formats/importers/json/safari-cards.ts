import type { Importer } from '../../importer';
import { objectOf, objectsOf } from '../../input/json';
import { Draft } from './draft';
import { addEntries } from './entries';

const KEYS = {
  card_number: 'number',
  cardholder_name: 'cardholder',
  card_expiration_month: 'expiryMonth',
  card_expiration_year: 'expiryYear',
};

/** `PaymentCards.json` in Safari's export. */
export const safariCards: Importer = {
  format: 'safari-cards-json',
  formatName: 'Safari payment cards',

  recognises: ({ json }) => objectsOf(objectOf(json).payment_cards).some((card) => 'card_number' in card),

  read(file, collector) {
    addEntries(collector, objectOf(file.json).payment_cards, (source) => {
      const draft = new Draft('card', source.card_name);
      draft.putAll(source, KEYS, ['card_name', 'card_last_used_time_usec']);
      return draft;
    });
  },
};
