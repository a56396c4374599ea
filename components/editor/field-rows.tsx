import clsx from 'clsx';
import { Lock, LockOpen, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button, IconButton } from '@/components/ui/button';
import { TextInput } from '@/components/ui/inputs';
import { newField } from '@/lib/items/create';
import type { Field } from '@/lib/items/item';
import type { FieldList } from '@/lib/items/paths';
import type { Draft } from './draft';
import { RowGroup, type EditorRow } from './row-group';
import { ValueInput } from './value-input';

/** A row of name and value for each custom field, or each variable. */
export function fieldRows({ item, change, reveal }: Draft, list: FieldList): EditorRow[] {
  const fields = item[list] ?? [];
  return fields.map((field, index) => {
    const name = `${list === 'fields' ? 'field' : 'variable'} ${index + 1}`;
    const set = (part: Partial<Field>): void => change({ [list]: fields.with(index, { ...field, ...part }) });
    const content = (
      <>
        <div className="grid min-w-0 flex-1 items-start gap-x-2 gap-y-1 *:min-w-0 max-sm:mb-2 sm:grid-cols-[2fr_3fr]">
          <TextInput
            aria-label={`Name of ${name}`}
            placeholder="Name"
            data-name
            value={field.name}
            className={clsx(list === 'variables' && field.name && 'font-mono text-[13px]')}
            onChange={(event) => set({ name: event.target.value })}
          />
          <ValueInput
            aria-label={`Value of ${name}`}
            placeholder="Value"
            name={name}
            secret={field.hidden}
            value={field.value}
            onChange={(value) => set({ value })}
            read={() => reveal(`${list}.${field.id}.value`)}
          />
        </div>
        <IconButton
          icon={field.hidden ? Lock : LockOpen}
          label={`Keep ${name} hidden`}
          aria-pressed={field.hidden}
          className="mt-0.5 -mr-1 pointer-coarse:mt-0"
          onClick={() => set({ hidden: !field.hidden })}
        />
      </>
    );
    return { key: field.id, name, content, remove: () => change({ [list]: fields.toSpliced(index, 1) }) };
  });
}

export function CustomFields({ draft }: { draft: Draft }): ReactNode {
  const add = (hidden: boolean): void => draft.change({ fields: [...draft.item.fields, newField('', '', hidden)] });
  return (
    <RowGroup
      title="Custom fields"
      rows={fieldRows(draft, 'fields')}
      buttons={(adding) =>
        [false, true].map((hidden) => (
          <Button key={String(hidden)} look="quiet" icon={Plus} onClick={adding(() => add(hidden))}>
            Add {hidden ? 'hidden' : 'text'} field
          </Button>
        ))
      }
    />
  );
}
