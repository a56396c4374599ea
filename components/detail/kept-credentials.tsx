import { Fingerprint } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatTime } from '@/components/ui/wording';
import type { ItemRef } from '@/lib/client/view/types';
import type { Item } from '@/lib/items/item';
import { Card } from './card';
import { ValueRow } from './value-row';

export function Passkeys({ item: { passkeys = [] } }: { item: Item }): ReactNode {
  const rows = passkeys.map(({ id, username, site }) => (
    <div key={id} className="flex items-center gap-3 px-4 py-2.5">
      <Fingerprint className="text-muted" />
      <div className="min-w-0 wrap-anywhere">
        {username ? `${username} at ${site}` : site}
        <p className="text-xs text-muted">Kept for export. Strongroom doesn’t sign in with it.</p>
      </div>
    </div>
  ));
  return <Card title="Passkeys" rows={rows} />;
}

export function PasswordHistory({ of, item: { passwordHistory = [] } }: { of: ItemRef; item: Item }): ReactNode {
  if (passwordHistory.length === 0) return null;
  const rows = passwordHistory.map(({ password, until }, index) => (
    <ValueRow
      key={index}
      of={of}
      path={`passwordHistory.${index}.password`}
      label={until ? `Replaced ${formatTime(until)}` : 'Replaced earlier'}
      value={password}
    />
  ));
  return (
    <details className="space-y-1.5">
      <summary className="px-1 text-xs font-medium text-muted">Earlier passwords ({passwordHistory.length})</summary>
      <Card rows={rows} />
    </details>
  );
}
