import { attempt, toast, withProgress } from '@/components/ui/toasts';
import { counted } from '@/components/ui/wording';
import { backend } from '@/components/worker/backend';
import type { ItemDetail, ItemRef } from '@/lib/client/view/types';
import type { View } from './view';

/** Acts on the ticked items, or else the current one, once the view has caught up with the user's keys. */
function onTargets(view: View, action: (refs: ItemRef[]) => unknown): void {
  const work = view.inTurn(() => (view.targets.length > 0 ? action(view.targets) : undefined));
  attempt(withProgress('Working…', work));
}

export function currentDetail(view: View): Promise<ItemDetail | null> {
  return view.inTurn(() => view.state.current && backend.item(view.state.current));
}

export function inTrash(view: View): boolean {
  return view.state.query.scope.kind === 'trash';
}

export function askAboutTargets(view: View, kind: 'move' | 'tag' | 'erase'): void {
  onTargets(view, (refs) => view.ask({ kind, refs }));
}

export function askAboutCurrent(view: View, kind: 'edit-item' | 'history' | 'share-item'): void {
  const opened = currentDetail(view).then(async (detail) => {
    if (!detail?.closed) return detail;
    const ref = { vaultId: detail.vaultId, id: detail.id };
    await backend.openItem(ref);
    return backend.item(ref);
  });
  attempt(opened.then((detail) => detail && view.ask({ kind, detail })));
}

/** Ends the selection that an action has used up, and says what happened. */
export function finish(view: View, message: string, undo?: () => Promise<unknown>): void {
  view.set({ ticked: null });
  view.refresh();
  toast(message, undo);
}

export function trashTargets(view: View): void {
  onTargets(view, async (refs) => {
    await backend.trash(refs);
    finish(view, `${counted(refs.length, 'item')} moved to the trash`, () => backend.restore(refs));
  });
}

export function restoreTargets(view: View): void {
  onTargets(view, async (refs) => {
    await backend.restore(refs);
    finish(view, `${counted(refs.length, 'item')} restored`, () => backend.trash(refs));
  });
}

/** Without `pinned`, the first target decides: pinned becomes unpinned, and the other way round. */
export function pinTargets(view: View, pinned?: boolean): void {
  onTargets(view, async (refs) => {
    const wanted = pinned ?? !(refs[0] && (await backend.item(refs[0]))?.pinned);
    await backend.pin(refs, wanted);
    finish(view, `${counted(refs.length, 'item')} ${wanted ? 'pinned' : 'unpinned'}`);
  });
}

export function askToEmptyTrash(view: View): void {
  const everything = view.everyItem({ scope: { kind: 'trash' }, text: '', sort: 'name' });
  attempt(everything.then((refs) => view.ask({ kind: 'erase', refs })));
}
