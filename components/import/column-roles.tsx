import { useCallback, useState, type ReactNode } from 'react';
import { Checkbox, SelectField } from '@/components/ui/inputs';
import { useAnswer } from '@/components/ui/use-answer';
import { backend } from '@/components/worker/backend';
import type { ColumnMapping, ColumnRole, MappedTable } from '@/lib/formats/types';
import { MASK } from '@/lib/items/paths';

const ROLES: Record<ColumnRole, string> = {
  title: 'Title',
  username: 'Username',
  email: 'Email',
  password: 'Password',
  url: 'Website',
  totp: 'One-time code',
  notes: 'Notes',
  folder: 'Folder',
  tags: 'Tags',
  favourite: 'Pinned',
  field: 'Custom field',
  hidden: 'Hidden field',
  ignore: 'Leave out',
};

export function ColumnRoles({
  table,
  onChange,
}: {
  table: MappedTable;
  onChange: (mapping: ColumnMapping) => void;
}): ReactNode {
  const [chosen, setChosen] = useState<ColumnMapping>();
  const { hasHeader, roles } = chosen ?? table;
  function change(mapping: ColumnMapping): void {
    setChosen(mapping);
    onChange(mapping);
  }
  const [revealed, setRevealed] = useState(false);
  const ask = useCallback(async () => (revealed ? backend.revealSample() : null), [revealed]);
  const sample = useAnswer(ask, table).value ?? table.sample;
  const sampleOf = (column: number): string =>
    sample
      .flatMap((row) => (row[column] === MASK ? '••••••' : row[column] || []))
      .slice(0, 3)
      .join(', ') || 'Empty';

  return (
    <fieldset className="min-w-0 space-y-2">
      <legend className="font-medium">What does each column hold?</legend>
      <Checkbox
        label="The first row names the columns"
        checked={hasHeader}
        onChange={(event) => change({ roles, hasHeader: event.target.checked })}
      />
      <Checkbox label="Show hidden values" checked={revealed} onChange={(event) => setRevealed(event.target.checked)} />
      <div className="grid grid-cols-2 gap-3 sm:grid-cols-3 [&_label]:truncate">
        {table.names.map((name, column) => (
          <SelectField
            key={column}
            label={name || `Column ${column + 1}`}
            help={<p className="truncate">{sampleOf(column)}</p>}
            value={roles[column] ?? 'hidden'}
            onChange={(event) =>
              change({
                hasHeader,
                roles: table.names.map((_, other) =>
                  other === column ? (event.target.value as ColumnRole) : (roles[other] ?? 'hidden'),
                ),
              })
            }
          >
            {Object.entries(ROLES).map(([role, label]) => (
              <option key={role} value={role}>
                {label}
              </option>
            ))}
          </SelectField>
        ))}
      </div>
    </fieldset>
  );
}
