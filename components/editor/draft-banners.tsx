import { useEffect, useReducer, type ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { Notice } from '@/components/ui/notice';
import { attempt, toast } from '@/components/ui/toasts';
import { useAnswer } from '@/components/ui/use-answer';
import { typeNoun } from '@/components/ui/wording';
import { useVault, useView } from '@/components/vault/context';
import { backend } from '@/components/worker/backend';
import type { KeptDraft } from '@/components/worker/draft-api';

const askDrafts = (): Promise<KeptDraft[]> => backend.keptDrafts();

function describe({ title, type, isNew }: KeptDraft): string {
  const name = title.trim() && `“${title.trim()}”`;
  if (isNew) return `Your draft of a new ${typeNoun(type)}${name && `, ${name},`} was kept.`;
  return `Your unsaved changes to ${name || 'an item'} were kept.`;
}

/** Offers back the drafts that a reload, a lock or a crash interrupted. */
export function DraftBanners(): ReactNode {
  const view = useView();
  const [asked, askAgain] = useReducer((count: number) => count + 1, 0);
  // A vault that comes back from travel mode brings its drafts along.
  const { value: drafts = [] } = useAnswer(askDrafts, `${asked} ${useVault().overview.vaults.length}`);

  // Meanwhile another tab may have left a draft behind, or taken one up.
  useEffect(() => {
    addEventListener('focus', askAgain);
    return () => removeEventListener('focus', askAgain);
  }, []);

  async function resume(id: string): Promise<void> {
    view.ask({ kind: 'resume-draft', draft: await backend.resumeDraft(id).finally(askAgain) });
  }

  async function discard(id: string): Promise<void> {
    await backend.discardDraft(id).finally(askAgain);
    toast('Draft discarded', () => backend.undoDiscardDraft(id).then(askAgain));
  }

  return drafts.map((draft) => (
    <Notice
      key={draft.id}
      banner
      tone="info"
      action={
        <div className="flex gap-2">
          <Button onClick={() => attempt(resume(draft.id))}>Continue editing</Button>
          <Button look="quiet" onClick={() => attempt(discard(draft.id))}>
            Discard draft
          </Button>
        </div>
      }
    >
      {describe(draft)}
    </Notice>
  ));
}
