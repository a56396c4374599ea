import { useState, type ReactNode } from 'react';
import { chooseTheme, currentTheme, type Theme } from '@/components/theme/theme';
import { Choice } from '@/components/ui/choice';
import { SelectField } from '@/components/ui/inputs';
import { attempt } from '@/components/ui/toasts';
import { counted } from '@/components/ui/wording';
import { useVault } from '@/components/vault/context';
import { backend } from '@/components/worker/backend';

const THEMES: Record<Theme, string> = { system: 'System', light: 'Light', dark: 'Dark' };

function describeSeconds(seconds: number): string {
  if (seconds === 0) return 'Never';
  if (seconds % 3600 === 0) return counted(seconds / 3600, 'hour');
  return seconds % 60 === 0 ? counted(seconds / 60, 'minute') : counted(seconds, 'second');
}

interface DelayProps {
  label: string;
  preference: 'autoLockMinutes' | 'clipboardSeconds';
  choices: number[];
}

function Delay({ label, preference, choices }: DelayProps): ReactNode {
  const value = useVault().overview.preferences[preference];
  const secondsEach = preference === 'autoLockMinutes' ? 60 : 1;
  return (
    <SelectField
      label={label}
      value={value}
      onChange={(event) => attempt(backend.setPreferences({ [preference]: Number(event.target.value) }))}
    >
      {[...new Set([...choices, value])].map((choice) => (
        <option key={choice} value={choice}>
          {describeSeconds(choice * secondsEach)}
        </option>
      ))}
    </SelectField>
  );
}

export function PreferencesSection(): ReactNode {
  const { shared } = useVault();
  const [theme, setTheme] = useState(currentTheme);

  function changeTheme(chosen: Theme): void {
    chooseTheme(chosen, { remember: !shared });
    setTheme(chosen);
  }

  return (
    <div className="grid gap-4 sm:grid-cols-2">
      <Delay label="Lock when idle for" preference="autoLockMinutes" choices={[1, 5, 15, 30, 60, 240, 480, 1440]} />
      <Delay label="Clear the clipboard after" preference="clipboardSeconds" choices={[10, 30, 60, 120, 300, 600, 0]} />
      <div className="space-y-1.5">
        <p className="text-[13px] font-medium">Theme on this device</p>
        <Choice label="Theme on this device" options={THEMES} value={theme} onChange={changeTheme} />
      </div>
    </div>
  );
}
