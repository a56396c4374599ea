import { useState, type ReactNode } from 'react';
import { SettingGroup, SettingLine } from '@/components/settings/setting-lines';
import { Button } from '@/components/ui/button';
import { FormDialog } from '@/components/ui/dialog';
import { Notice } from '@/components/ui/notice';
import { Working } from '@/components/ui/progress';
import { toast } from '@/components/ui/toasts';
import { useAnswer } from '@/components/ui/use-answer';
import { counted, formatTime } from '@/components/ui/wording';
import { backend } from '@/components/worker/backend';
import type { DeviceInfo, Origin } from '@/lib/client/security/devices';

const askDevices = (): ReturnType<typeof backend.listDevices> => backend.listDevices();

export const originText = (origin: Origin | null): string =>
  origin ? [origin.place, origin.address].filter(Boolean).join(', ') : '';

function describe({ last_sync_at, signed_in, origin }: DeviceInfo): string {
  const synced = last_sync_at ? `Last synced ${formatTime(Date.parse(last_sync_at))}` : 'Never synced';
  return [synced, originText(origin), !signed_in && 'Its sign-in has ended'].filter(Boolean).join(' · ');
}

export function DevicesTab(): ReactNode {
  const [revoking, setRevoking] = useState<DeviceInfo | 'all'>();
  const { value: devices, error } = useAnswer(askDevices, revoking === undefined);
  const close = (): void => setRevoking(undefined);

  async function revoke(): Promise<void> {
    toast(
      `${counted(await backend.revokeDevices(typeof revoking === 'object' ? [revoking.id] : undefined), 'device')} revoked`,
    );
    close();
  }

  if (!devices) return error ? <Notice tone="danger">{error}</Notice> : <Working>Fetching your devices…</Working>;
  return (
    <>
      <SettingGroup title="Your devices">
        {devices.map((device) => (
          <SettingLine key={device.id} title={device.name} text={describe(device)}>
            {device.current ? (
              <span className="rounded-full bg-accent-soft px-2.5 py-0.5 text-xs font-medium text-accent">
                This device
              </span>
            ) : (
              <Button aria-label={`Revoke ${device.name}`} onClick={() => setRevoking(device)}>
                Revoke
              </Button>
            )}
          </SettingLine>
        ))}
      </SettingGroup>
      <div className="flex flex-wrap items-center gap-x-4 gap-y-2">
        <p className="flex-1 basis-48 text-[13px] text-muted">
          Addresses are stored encrypted. Only you can read them.
        </p>
        <Button onClick={() => setRevoking('all')}>Revoke all others</Button>
      </div>
      {revoking && (
        <FormDialog
          danger
          title={revoking === 'all' ? 'Revoke all other devices?' : `Revoke ${revoking.name}?`}
          submit="Revoke"
          onClose={close}
          onSubmit={revoke}
        >
          <p>
            A revoked device is signed out at once, and removes its copy of your vaults when it next connects. Changes
            that it has not sent wait there until you sign in again.
          </p>
        </FormDialog>
      )}
    </>
  );
}
