import type { Device } from '@/lib/client/account/device';
import { ReadAheadStore } from '@/lib/client/store/read-ahead';
import { loadHpke } from '@/lib/crypto/grant';
import { loadArgon2 } from '@/lib/crypto/password';
import type { AppState } from './backend-api';

/** Does what needs no password while the user types it. Whatever fails here is tried again when it is needed. */
export function warmUp({ screen }: AppState, { store }: Device): void {
  const next = screen === 'signed-out' ? loadHpke() : store instanceof ReadAheadStore && store.readAhead();
  void Promise.allSettled([loadArgon2(), next]);
}
