import { setDuress, type DuressForm } from '@/lib/client/security/duress';
import { generateDecoyItems } from '@/lib/items/decoys';
import type { OpenVault } from './open-vault';

export interface DuressApi {
  /** `generated` is how many made-up logins the decoy gets. It also gets copies of the items that have `tag`. */
  setDuress(form: Omit<DuressForm, 'items'> & { generated: number; tag?: string }): Promise<void>;
}

export function duressCalls({ session, catalog }: OpenVault): DuressApi {
  return {
    setDuress({ generated, tag, ...form }) {
      const chosen = catalog
        .sorted('name')
        .filter(({ item }) => tag !== undefined && item.tags.includes(tag) && item.trashedAt === undefined);
      // The tag itself may say what the items are for.
      const copies = chosen.map(({ item }) => ({ ...item, tags: item.tags.filter((other) => other !== tag) }));
      return setDuress(session, { ...form, items: [...copies, ...generateDecoyItems(session.email, generated)] });
    },
  };
}
