import { useMemo, useState, type ReactNode } from 'react';
import { encode } from 'uqr';
import { PasswordDialog } from '@/components/settings/password-dialog';
import { FormDialog, type Closable } from '@/components/ui/dialog';
import { backend } from '@/components/worker/backend';
import type { AddedFactor } from '@/lib/protocol/api/factors';
import { CodeField } from './fields';

/** Black on white in either theme, since scanners expect that. */
function QrCode({ text }: { text: string }): ReactNode {
  const { size, data } = useMemo(() => encode(text, { ecc: 'M', border: 4 }), [text]);
  const path = data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : ''))).join('');
  return (
    <svg
      role="img"
      aria-label="QR code"
      viewBox={`0 0 ${size} ${size}`}
      shapeRendering="crispEdges"
      className="mx-auto size-52 rounded-xl border bg-white"
    >
      <path d={path} fill="#000" />
    </svg>
  );
}

export function TotpDialog({ onAdded, onClose }: { onAdded: (added: AddedFactor) => void } & Closable): ReactNode {
  const [begun, setBegun] = useState<Awaited<ReturnType<typeof backend.startTotp>>>();
  if (!begun)
    return (
      <PasswordDialog
        title="Add an authenticator app"
        submit="Continue"
        onClose={onClose}
        onSubmit={(password) => backend.startTotp(password).then(setBegun)}
      />
    );
  return (
    <FormDialog
      title="Scan this with your app"
      submit="Turn on"
      onClose={onClose}
      onSubmit={(read) => backend.finishTotp(begun.token, read('code')).then(onAdded)}
    >
      <QrCode text={begun.link} />
      <p className="text-center text-[13px] text-muted">
        Or type this key:
        <code translate="no" className="block font-mono text-ink select-all">
          {begun.seed.replace(/.{4}(?=.)/g, '$& ')}
        </code>
      </p>
      <CodeField />
    </FormDialog>
  );
}
