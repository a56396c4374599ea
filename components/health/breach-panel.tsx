import type { ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { ProgressBar } from '@/components/ui/progress';
import { attempt } from '@/components/ui/toasts';
import { useVault } from '@/components/vault/context';
import { backend } from '@/components/worker/backend';
import type { BreachSummary } from '@/lib/client/health/types';

const WHAT_IS_SENT =
  'For each saved password, the first five of the 40 characters of its SHA-1 hash go to your server, which passes ' +
  'them to a breach service. This device compares the hashes that come back. No password is sent, though five ' +
  'characters would help someone who is guessing a weak one. The choice applies to all your devices.';

export function BreachPanel({ breach, onRetry }: { breach: BreachSummary; onRetry: () => void }): ReactNode {
  const { state, checked, unchecked } = breach;
  const on = useVault().overview.preferences.breachCheck;
  const offered = state !== 'unavailable';
  return (
    <section aria-label="Breach check" className="space-y-3 rounded-2xl border p-5">
      <div className="flex flex-wrap items-center gap-x-6 gap-y-3">
        <div className="flex-1 basis-72">
          <h2 className="font-semibold">The breach check is {offered ? (on ? 'on' : 'off') : 'not available'}</h2>
          <p className="mt-1 text-[13px] text-muted">
            {offered ? WHAT_IS_SENT : 'Whoever runs this server can offer it by setting BREACH_UPSTREAM_URL.'}
          </p>
        </div>
        <div className="flex gap-2 empty:hidden">
          {state === 'on' && unchecked > 0 && <Button onClick={onRetry}>Check again</Button>}
          {(offered || on) && (
            <Button
              look={on ? 'secondary' : 'primary'}
              onClick={() => attempt(backend.setPreferences({ breachCheck: !on }))}
            >
              {on ? 'Turn off' : 'Turn on'}
            </Button>
          )}
        </div>
      </div>
      {state === 'checking' && unchecked > 0 && (
        <ProgressBar label="Checking for breaches…" progress={{ done: checked, total: checked + unchecked }} />
      )}
    </section>
  );
}
