import * as z from 'zod';
import type { Document } from '@/lib/items/document';
import type { Documents } from '../sync/documents';
import type { Preferences } from './types';

/** The same in every account, so that two devices write to one record and their changes merge. */
export const PREFERENCES_ID = '00000000-0000-4000-8000-000000000001';

export const DEFAULT_PREFERENCES: Preferences = {
  autoLockMinutes: 15,
  clipboardSeconds: 30,
  sort: 'name',
  breachCheck: false,
};

export const preferenceRules = {
  autoLockMinutes: z.number().int().min(1).max(1440),
  clipboardSeconds: z.number().int().min(0).max(600),
  sort: z.enum(['name', 'modified', 'created']),
  breachCheck: z.boolean(),
  avatarId: z.string().max(36),
} satisfies Record<keyof Preferences, z.ZodType>;

/** A pin has a random id of its own; one derived from the item's would show the server what is pinned. */
export interface Pin extends Document {
  kind: 'pin';
  item: string;
}

export interface Logo extends Document {
  kind: 'logo';
  service: string;
  image: string;
}

export const isLogoImage = (image: unknown): image is string =>
  typeof image === 'string' && image.length <= 64 * 1024 && /^data:image\/png;base64,[A-Za-z0-9+/]+=*$/.test(image);

/** What the hidden account vault holds. */
export class AccountRecords {
  readonly preferences: Preferences;
  /** Record ids by item id. Two devices may each have pinned an item. */
  readonly pins = new Map<string, string[]>();
  readonly logos = new Map<string, { ids: string[]; image: string }>();

  constructor(documents: Documents) {
    const vaultId = documents.accountVault()?.id ?? '';
    const stored = (documents.get(vaultId, PREFERENCES_ID) ?? {}) as Partial<Preferences>;
    this.preferences = {
      autoLockMinutes: preferenceRules.autoLockMinutes
        .catch(DEFAULT_PREFERENCES.autoLockMinutes)
        .parse(stored.autoLockMinutes),
      clipboardSeconds: preferenceRules.clipboardSeconds
        .catch(DEFAULT_PREFERENCES.clipboardSeconds)
        .parse(stored.clipboardSeconds),
      sort: preferenceRules.sort.catch(DEFAULT_PREFERENCES.sort).parse(stored.sort),
      breachCheck: stored.breachCheck === true,
      avatarId: preferenceRules.avatarId.safeParse(stored.avatarId).data,
    };
    documents.forEach(vaultId, (document, id) => {
      if (document.kind === 'pin') {
        const { item } = document as Pin;
        this.pins.set(item, [...(this.pins.get(item) ?? []), id]);
      } else if (document.kind === 'logo' && isLogoImage((document as Logo).image)) {
        const { service, image } = document as Logo;
        this.logos.set(service, { ids: [...(this.logos.get(service)?.ids ?? []), id], image });
      }
    });
  }
}
