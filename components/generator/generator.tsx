import { RefreshCw } from 'lucide-react';
import { useCallback, useState, type ReactNode } from 'react';
import { Button, IconButton } from '@/components/ui/button';
import { Choice } from '@/components/ui/choice';
import { SecretText } from '@/components/ui/secret-text';
import { Store, useStore } from '@/components/ui/store';
import { useAnswer } from '@/components/ui/use-answer';
import { DEFAULT_PASSWORD_OPTIONS, generatePassword, passwordBits } from '@/lib/items/generator';
import { DEFAULT_PASSPHRASE_OPTIONS, generatePassphrase, passphraseBits } from '@/lib/items/passphrase';
import { PassphraseControls, PasswordControls } from './controls';

const KINDS = { password: 'Password', passphrase: 'Passphrase' };

/** The last choices, kept for as long as the page is. */
const recipe = new Store({
  kind: 'password' as keyof typeof KINDS,
  password: DEFAULT_PASSWORD_OPTIONS,
  passphrase: DEFAULT_PASSPHRASE_OPTIONS,
});

function verdictOf(bits: number): string {
  if (bits < 50) return 'Weak';
  return bits < 70 ? 'Fair' : 'Strong';
}

export function Generator({ action, onTake }: { action: string; onTake: (secret: string) => void }): ReactNode {
  const kind = useStore(recipe, 'kind');
  const password = useStore(recipe, 'password');
  const passphrase = useStore(recipe, 'passphrase');
  const [round, setRound] = useState(0);

  const generate = useCallback(
    async () => (kind === 'password' ? generatePassword(password) : generatePassphrase(passphrase)),
    [kind, password, passphrase],
  );
  const { value: secret, error } = useAnswer(generate, round);
  const bits = Math.floor(kind === 'password' ? passwordBits(password) : passphraseBits(passphrase));

  return (
    <div className="space-y-4">
      <div className="rounded-xl border bg-canvas py-2 pr-2 pl-3.5">
        <div className="flex items-start gap-2">
          <output aria-label="Generated" aria-live="off" className="min-h-14 min-w-0 flex-1 py-1 text-base">
            {secret && <SecretText>{secret}</SecretText>}
          </output>
          <IconButton icon={RefreshCw} label="Generate another" onClick={() => setRound(round + 1)} />
        </div>
        <p role="status" className={error || bits < 50 ? 'text-xs text-danger' : 'text-xs text-muted'}>
          {error ?? `${verdictOf(bits)}, ${bits} bits`}
        </p>
      </div>
      <Choice label="Kind" options={KINDS} value={kind} onChange={(chosen) => recipe.set({ kind: chosen })} />
      {kind === 'password' ? (
        <PasswordControls options={password} onChange={(options) => recipe.set({ password: options })} />
      ) : (
        <PassphraseControls options={passphrase} onChange={(options) => recipe.set({ passphrase: options })} />
      )}
      <Button look="primary" className="w-full" data-autofocus onClick={() => secret && onTake(secret)}>
        {action}
      </Button>
    </div>
  );
}
