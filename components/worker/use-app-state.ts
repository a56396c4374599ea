import { useSyncExternalStore } from 'react';
import { currentState, STARTING, subscribe } from './backend';
import type { AppState } from './backend-api';

/** Starts the worker on first use. */
export function useAppState(): AppState {
  return useSyncExternalStore(subscribe, currentState, () => STARTING);
}
