import { authApi } from '@/lib/protocol/api/auth';
import { hasCode } from '@/lib/protocol/errors';
import type { Connection } from '../transport/connection';
import type { Device } from './device';

/** What a browser must tell the server about its cookie's sign-in, and remembers until it could. */
const DUTIES = {
  'owed-lock': (connection: Connection) => connection.call(authApi.eraseResumeKey, {}),
  'owed-logout': (connection: Connection) => connection.logout(),
};

export type Duty = keyof typeof DUTIES;

export const owe = ({ store }: Device, duty: Duty): Promise<void> => store.put([[duty, new Uint8Array()]]);

export const owes = async ({ store }: Device, duty: Duty): Promise<boolean> => (await store.list(duty)).length > 0;

/** Does it if it is owed. It throws, and stays owed, while the server can't be reached. */
export function settle(device: Device, connection: Connection, duty: Duty): Promise<void> {
  return device.store.exclusive(duty, async () => {
    if (!(await owes(device, duty))) return;
    await DUTIES[duty](connection).catch((error: unknown) => {
      if (!hasCode(error, 'unauthorized')) throw error;
    });
    await device.store.remove([duty]);
  });
}
