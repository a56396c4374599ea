import { createContext, use, useSyncExternalStore, type Context } from 'react';
import { useStore } from '@/components/ui/store';
import type { AppState } from '@/components/worker/backend-api';
import type { Scope } from '@/lib/client/view/types';
import type { View, ViewState } from './view';

export type OpenVault = Extract<AppState, { screen: 'unlocked' }>;

export const VaultContext = createContext<OpenVault | null>(null);
export const ViewContext = createContext<View | null>(null);

function useProvided<T>(context: Context<T | null>): T {
  const value = use(context);
  if (!value) throw new Error('Only the vault screen provides this.');
  return value;
}

export function useVault(): OpenVault {
  return useProvided(VaultContext);
}

export function useView(): View {
  return useProvided(ViewContext);
}

export function useViewState<Key extends keyof ViewState>(key: Key): ViewState[Key] {
  return useStore(useView(), key);
}

/** Apart from the rest of the query, so that typing in the search box doesn't draw these components again. */
export function useScope(view: View): Scope {
  const read = (): Scope => view.state.query.scope;
  return useSyncExternalStore(view.subscribe, read, read);
}
