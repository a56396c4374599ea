import { Store } from '@/components/ui/store';

/** Locking takes everything off the page, an unsaved draft too. This lets the lock screen say so. */
export const lostDraft = new Store({ lost: false });
