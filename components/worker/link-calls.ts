import { confirmPresence } from '@/lib/client/account/confirm';
import { createLink, type LinkSubject, type LinkTerms, type NewLink } from '@/lib/client/share-links/create-link';
import { listLinks, revokeLink, urlOfLink, type OwnLink } from '@/lib/client/share-links/own-links';
import type { Progress } from '@/lib/client/view/types';
import { StrongroomError } from '@/lib/protocol/errors';
import type { OpenVault } from './open-vault';

export interface LinkApi {
  createLink(subject: LinkSubject, terms: LinkTerms, onProgress: (progress: Progress) => void): Promise<NewLink>;
  /** Stops an upload, and revokes its link. */
  cancelLink(): Promise<void>;
  /** Without their keys. */
  listLinks(): Promise<OwnLink[]>;
  urlOfLink(id: string): Promise<string>;
  revokeLink(id: string): Promise<void>;
}

export function linkCalls({ session, guard }: OpenVault): LinkApi {
  let making: AbortController | undefined;
  return {
    async createLink(subject, terms, onProgress) {
      const { signal } = (making = new AbortController());
      if ('item' in subject) await guard.pass(subject.item);
      return createLink(session, subject, terms, { signal, onProgress: (progress) => void onProgress(progress) });
    },
    cancelLink: async () => making?.abort(new StrongroomError('cancelled', 'The link was not made.')),
    listLinks: () => listLinks(session),
    async urlOfLink(id) {
      const { url, guarded } = urlOfLink(session, id);
      if (guarded) await confirmPresence(session, 'Copy the link to a protected item');
      return url;
    },
    revokeLink: (id) => revokeLink(session, id),
  };
}
