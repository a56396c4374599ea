import { createTrap, deleteTrap, listTraps, type TrapForm, type TrapInfo } from '@/lib/client/traps/traps';
import type { OpenVault } from './open-vault';

export interface TrapApi {
  createTrap(form: TrapForm): Promise<{ title: string }>;
  listTraps(): Promise<TrapInfo[]>;
  deleteTrap(id: string): Promise<void>;
}

export const trapCalls = ({ session, catalog }: OpenVault): TrapApi => ({
  createTrap: (form) => createTrap(session, catalog, form),
  listTraps: () => listTraps(session),
  deleteTrap: (id) => deleteTrap(session, catalog, id),
});
