import type { Document } from '@/lib/items/document';
import type { Documents } from '../sync/documents';

/** In the account vault for as long as travel mode is on. It names what stays, so it says nothing of what goes. */
export interface TravelStatement extends Document {
  kind: 'travel';
  keep: string[];
}

/** A vault that was made under the statement with this record id, and stays too. */
export interface TravelAddition extends Document {
  kind: 'travel-addition';
  statement: string;
  vault: string;
}

export const isTravelRecord = ({ kind }: Document): boolean => kind === 'travel' || kind === 'travel-addition';

export interface Trip {
  /** The statement's record id. */
  id: string;
  keep: ReadonlySet<string>;
}

/** Undefined unless the account has signed that travel mode is on. */
export function tripOf(documents: Documents): Trip | undefined {
  const vaultId = documents.accountVault()?.id ?? '';
  const additions: TravelAddition[] = [];
  let trip: { id: string; keep: Set<string> } | undefined;
  documents.forEach(vaultId, (document, id) => {
    const { keep } = document as TravelStatement;
    if (document.kind === 'travel' && Array.isArray(keep)) trip = { id, keep: new Set([vaultId, ...keep]) };
    if (document.kind === 'travel-addition') additions.push(document as TravelAddition);
  });
  for (const { statement, vault } of additions) if (statement === trip?.id) trip.keep.add(vault);
  return trip;
}

/** The vault is not on this device, and nothing may show that it ever was. */
export function isLeftBehind(documents: Documents, vaultId: string): boolean {
  return vaultId !== '' && !documents.replica(vaultId) && tripOf(documents)?.keep.has(vaultId) === false;
}

/** For a vault that has just been made. Without this the server could withhold it unnoticed until travel ends. */
export async function takeAlong(documents: Documents, vault: string): Promise<void> {
  const [trip, vaultId] = [tripOf(documents), documents.accountVault()?.id];
  if (!trip || !vaultId || !documents.replica(vault)) return;
  const next: TravelAddition = { kind: 'travel-addition', statement: trip.id, vault };
  await documents.edit([{ vaultId, recordId: crypto.randomUUID(), base: null, next }]);
}
