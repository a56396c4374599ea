import type { ReactNode } from 'react';
import { Checkbox, TextInput } from '@/components/ui/inputs';
import { PASSWORD_LENGTH, type PasswordOptions } from '@/lib/items/generator';
import { MAX_SEPARATOR_LENGTH, PASSPHRASE_WORDS, type PassphraseOptions } from '@/lib/items/passphrase';

/** The slider covers the usual lengths; the box beside it takes any that is allowed. */
const LONGEST_ON_SLIDER = 64;

interface Controls<Options> {
  options: Options;
  onChange: (options: Options) => void;
}

interface AmountProps {
  label: string;
  min: number;
  max: number;
  value: number;
  onChange: (value: number) => void;
}

function Amount({ label, min, max, value, onChange }: AmountProps): ReactNode {
  return (
    <div className="grid grid-cols-[4rem_1fr_4.75rem] items-center gap-3">
      {label}
      <input
        type="range"
        aria-label={`${label} slider`}
        className="h-6 min-w-0"
        min={min}
        max={Math.min(max, LONGEST_ON_SLIDER)}
        value={value}
        onChange={(event) => onChange(event.target.valueAsNumber)}
      />
      <TextInput
        type="number"
        aria-label={label}
        min={min}
        max={max}
        value={value || ''}
        onChange={(event) => onChange(event.target.valueAsNumber || 0)}
      />
    </div>
  );
}

function Switches<Options>({
  labels,
  options,
  onChange,
}: Controls<Options> & { labels: Partial<Record<keyof Options, string>> }): ReactNode {
  return (
    <div className="grid grid-cols-2 gap-x-3">
      {(Object.entries(labels) as [keyof Options, string][]).map(([key, label]) => (
        <Checkbox
          key={label}
          label={label}
          checked={Boolean(options[key])}
          onChange={(event) => onChange({ ...options, [key]: event.target.checked })}
        />
      ))}
    </div>
  );
}

export function PasswordControls({ options, onChange }: Controls<PasswordOptions>): ReactNode {
  const labels = {
    lower: 'Lower case',
    upper: 'Capitals',
    digits: 'Digits',
    symbols: 'Symbols',
    avoidAmbiguous: 'No look-alikes',
  };
  return (
    <>
      <Amount
        label="Length"
        {...PASSWORD_LENGTH}
        value={options.length}
        onChange={(length) => onChange({ ...options, length })}
      />
      <Switches labels={labels} options={options} onChange={onChange} />
    </>
  );
}

export function PassphraseControls({ options, onChange }: Controls<PassphraseOptions>): ReactNode {
  return (
    <>
      <Amount
        label="Words"
        {...PASSPHRASE_WORDS}
        value={options.words}
        onChange={(words) => onChange({ ...options, words })}
      />
      <label className="grid grid-cols-[1fr_4.75rem] items-center">
        Separator
        <TextInput
          value={options.separator}
          maxLength={MAX_SEPARATOR_LENGTH}
          className="font-mono"
          onChange={(event) => onChange({ ...options, separator: event.target.value })}
        />
      </label>
      <Switches labels={{ capitalise: 'Capitals', number: 'A digit' }} options={options} onChange={onChange} />
    </>
  );
}
