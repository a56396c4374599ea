import { fromBase64, toUuid } from '@/lib/crypto/encoding';
import { firstEntry, laterEntry, type LogChange, type Member, type Right, type Tip } from './log-entry';
import { checkSignature, hashStatement, invalid, parseStatement, type SignedStatement } from './statement';

/** What a vault's log says, up to one entry. */
export interface Membership {
  vaultId: string;
  kind: 'account' | 'password';
  creator: Member;
  tip: Tip;
  /** The head that the last entry names; null after the first entry, which comes before any head. */
  after: Tip | null;
  members: Member[];
  /** Oldest first. Each but the first holds the key before it, wrapped. */
  generations: { name: string; earlierKey: string | null }[];
  /** Under the newest generation. */
  sealedName: string;
  /** Someone who held the newest key was removed, so nothing may be written under it. */
  rotationDue: boolean;
  deleted: boolean;
}

export const memberOf = (state: Membership, id: string): Member | undefined =>
  state.members.find((member) => member.id === id);

export const currentGeneration = (state: Membership): string => state.generations.at(-1)?.name ?? '';

const has = (member: Member | undefined, right: Right): boolean => member?.rights.includes(right) ?? false;

export const mayRead = (member: Member | undefined): boolean => has(member, 'read');
export const mayOwn = (member: Member | undefined): boolean => has(member, 'own');
export const mayCreate = (member: Member | undefined): boolean => has(member, 'create');
export const mayModify = (member: Member | undefined): boolean => has(member, 'modify');
export const mayWrite = (member: Member | undefined): boolean => mayCreate(member) || mayModify(member);

/** The first 16 bytes of the first entry's hash, marked as a version 8 UUID. */
function vaultIdOf(entryHash: string): string {
  const bytes = fromBase64(entryHash);
  bytes[6] = ((bytes[6] as number) & 0x0f) | 0x80;
  bytes[8] = ((bytes[8] as number) & 0x3f) | 0x80;
  return toUuid(bytes);
}

export async function startMembership(signed: SignedStatement): Promise<Membership> {
  const { kind, creator, generation, name } = parseStatement(firstEntry, signed);
  await checkSignature('log-entry', signed, creator.signing_key);
  const hash = await hashStatement('log-entry', signed);
  return checkMembers({
    vaultId: vaultIdOf(hash),
    kind,
    creator,
    tip: { length: 1, hash },
    after: null,
    members: [creator],
    generations: [{ name: generation, earlierKey: null }],
    sealedName: name,
    rotationDue: false,
    deleted: false,
  });
}

/** The one judge of log entries, on devices and on the server alike. It reads no clock. */
export async function applyEntry(state: Membership, signed: SignedStatement): Promise<Membership> {
  const entry = parseStatement(laterEntry, signed);
  if (entry.vault !== state.vaultId) throw invalid('A log entry belongs to another vault.');
  if (!sameTip(entry.previous, state.tip)) throw invalid('A log entry does not follow the one before it.');
  if (state.deleted) throw invalid('A log entry follows the deletion of its vault.');
  if (state.after && entry.head.length <= state.after.length && !sameTip(entry.head, state.after))
    throw invalid('A log entry names an older head than the entry before it.');
  const signer = memberOf(state, entry.signer);
  if (!signer) throw invalid('A log entry is signed by someone who is not a member.');
  await checkSignature('log-entry', signed, signer.signing_key);
  return checkMembers({
    ...state,
    ...applyChange(state, signer, entry.change),
    tip: { length: state.tip.length + 1, hash: await hashStatement('log-entry', signed) },
    after: entry.head,
  });
}

function applyChange(state: Membership, signer: Member, change: LogChange): Partial<Membership> {
  const demand = (allowed: boolean): void => {
    if (!allowed) throw invalid(`A log entry (${change.action}) is signed by someone without the right to it.`);
  };
  const othersThan = (id: string): Member[] => state.members.filter((member) => member.id !== id);

  switch (change.action) {
    case 'rename':
      demand(mayOwn(signer));
      return { sealedName: change.name };
    case 'set-member': {
      // The account vault takes no other member, but its owner's keys may change.
      demand(mayOwn(signer) && (state.kind === 'password' || change.member.id === signer.id));
      const before = memberOf(state, change.member.id);
      const keysReplaced = before !== undefined && before.receiving_key !== change.member.receiving_key;
      return {
        members: [...othersThan(change.member.id), change.member],
        rotationDue: state.rotationDue || keysReplaced,
      };
    }
    case 'remove-member':
      demand(mayOwn(signer) || signer.id === change.id);
      if (!memberOf(state, change.id)) throw invalid('A log entry removes someone who is not a member.');
      return { members: othersThan(change.id), rotationDue: true };
    case 'rotate':
      demand(mayWrite(signer) || mayOwn(signer));
      if (state.generations.some(({ name }) => name === change.generation))
        throw invalid('A rotation returns to an earlier key.');
      return {
        generations: [...state.generations, { name: change.generation, earlierKey: change.earlier_key }],
        sealedName: change.name,
        rotationDue: false,
      };
    case 'repair':
      demand(mayWrite(signer) || mayOwn(signer));
      // The lost entries may have removed someone who still holds this branch's key.
      return { rotationDue: true };
    case 'delete':
      demand(mayOwn(signer) && state.kind === 'password');
      return { deleted: true };
  }
}

function checkMembers(state: Membership): Membership {
  if (!state.members.some(mayOwn)) throw invalid('A vault must keep an owner.');
  if (!state.members.every(mayRead))
    throw invalid('Every member holds the key, so every member has the right to read.');
  return state;
}

export const sameTip = (a: Tip | null, b: Tip | null): boolean => a?.length === b?.length && a?.hash === b?.hash;

/** The state after each entry, the first included. */
export async function replayLog(entries: readonly SignedStatement[]): Promise<Membership[]> {
  const states: Membership[] = [];
  for (const entry of entries) {
    const last = states.at(-1);
    states.push(await (last ? applyEntry(last, entry) : startMembership(entry)));
  }
  return states;
}
