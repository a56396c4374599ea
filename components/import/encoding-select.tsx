import { useState, type ReactNode } from 'react';
import { SelectField } from '@/components/ui/inputs';

const ENCODINGS = {
  'windows-1252': 'Western European',
  macintosh: 'Western European (Mac)',
  'windows-1250': 'Central European',
  'windows-1251': 'Cyrillic',
  'windows-1253': 'Greek',
  'windows-1254': 'Turkish',
  'windows-1255': 'Hebrew',
  'windows-1256': 'Arabic',
  'windows-1257': 'Baltic',
  'windows-874': 'Thai',
  shift_jis: 'Japanese',
  gb18030: 'Simplified Chinese',
  big5: 'Traditional Chinese',
  'euc-kr': 'Korean',
};

/** `read` is the encoding that the file was read in. */
export function EncodingSelect({ read, onChange }: { read: string; onChange: (encoding: string) => void }): ReactNode {
  const [first] = useState(read);
  return (
    <SelectField label="The file’s alphabet" defaultValue={first} onChange={(event) => onChange(event.target.value)}>
      {Object.entries({ [first]: first, ...ENCODINGS }).map(([encoding, label]) => (
        <option key={encoding} value={encoding}>
          {label}
        </option>
      ))}
    </SelectField>
  );
}
