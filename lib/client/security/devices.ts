import * as z from 'zod';
import { fromBase64 } from '@/lib/crypto/encoding';
import { openOrigin } from '@/lib/crypto/grant';
import { FORMAT } from '@/lib/crypto/purpose';
import { Secret } from '@/lib/crypto/secret';
import { ACTIVITY } from '@/lib/protocol/activity';
import { deviceApi, type DeviceJson } from '@/lib/protocol/api/devices';
import type { Revocation } from '@/lib/protocol/revocation';
import { signStatement, type SignedStatement } from '@/lib/protocol/statement';
import { own } from '@/lib/items/plain-data';
import type { Session } from '../account/session';
import { decodeJson } from '../store/sealed-store';

const origin = z.object({ address: z.string(), place: z.string().nullable() });
export type Origin = z.infer<typeof origin>;

export type DeviceInfo = Omit<DeviceJson, 'sealed_origin'> & { origin: Origin | null };

export interface ActivityEntry {
  id: string;
  kind: string;
  text: string;
  device_name: string | null;
  origin: Origin | null;
  created_at: string;
}

/** It may be sealed to a key that the account has replaced since. */
export async function readOrigin({ identity }: Session, sealed: string | null): Promise<Origin | null> {
  const earlier =
    identity.earlier?.keys.map(({ receivingSeed }) => new Secret('receiving-seed', fromBase64(receivingSeed))) ?? [];
  for (const seed of sealed === null ? [] : [identity.seeds.receiving, ...earlier]) {
    const opened = await openOrigin(seed, identity.id, fromBase64(sealed ?? ''))
      .then((bytes) => origin.parse(decodeJson(bytes)))
      .catch(() => null);
    if (opened) return opened;
  }
  return null;
}

/** This device comes first. */
export async function listDevices(session: Session): Promise<DeviceInfo[]> {
  const { data } = await session.connection.call(deviceApi.listDevices, {});
  const opening = data.map(async ({ sealed_origin, ...device }) => ({
    ...device,
    origin: await readOrigin(session, sealed_origin),
  }));
  return (await Promise.all(opening)).sort((a, b) => Number(b.current) - Number(a.current));
}

/** Without `ids`, for every device but this one. */
export async function signRevocations({ connection, identity }: Session, ids?: string[]): Promise<SignedStatement[]> {
  const devices =
    ids ?? (await connection.call(deviceApi.listDevices, {})).data.flatMap(({ id, current }) => (current ? [] : id));
  return Promise.all(
    devices.map((device) =>
      signStatement('revocation', identity.keys, { format: FORMAT, action: 'revoke', device } satisfies Revocation),
    ),
  );
}

/** Without `ids`, every device but this one. Gives how many. */
export async function revokeDevices(session: Session, ids?: string[]): Promise<number> {
  const revocations = await signRevocations(session, ids);
  await session.connection.call(deviceApi.revokeDevices, { body: { revocations } });
  return revocations.length;
}

export async function listActivity(
  session: Session,
  cursor?: string,
): Promise<{ entries: ActivityEntry[]; next: string | null }> {
  const { data, next_cursor } = await session.connection.call(deviceApi.listActivity, { query: { cursor, limit: 30 } });
  const opening = data.map(async ({ sealed_origin, ...entry }) => ({
    ...entry,
    text: own<string>(ACTIVITY, entry.kind) ?? entry.kind,
    origin: await readOrigin(session, sealed_origin),
  }));
  return { entries: await Promise.all(opening), next: next_cursor };
}
