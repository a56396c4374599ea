import clsx from 'clsx';
import { Plus } from 'lucide-react';
import { useState, type ClipboardEvent, type ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { CONTROL, PRIVATE_TEXT } from '@/components/ui/inputs';
import { Notice } from '@/components/ui/notice';
import { counted } from '@/components/ui/wording';
import { newField } from '@/lib/items/create';
import { parseDotenv, type ParsedDotenv, type Variable } from '@/lib/items/dotenv';
import type { Field } from '@/lib/items/item';
import type { Draft } from './draft';
import { fieldRows } from './field-rows';
import { RowGroup } from './row-group';

const MOST_REASONS = 20;

/** As in a shell, a name that is set again takes the later value. Blank rows give way. */
function withVariables(fields: Field[], pasted: Variable[]): Field[] {
  const result = fields.filter(({ name, value }) => name || value);
  for (const { name, value } of pasted) {
    const index = result.findIndex((field) => field.name === name);
    const known = result[index];
    if (known) result[index] = { ...known, value };
    else result.push(newField(name, value, true));
  }
  return result;
}

function PasteReport({ read, skipped }: { read: number; skipped: ParsedDotenv['skipped'] }): ReactNode {
  return (
    <Notice tone={skipped.length > 0 ? 'warning' : 'info'}>
      Read {counted(read, 'variable')}.{skipped.length > 0 && ` Skipped ${counted(skipped.length, 'line')}:`}
      {skipped.slice(0, MOST_REASONS).map(({ line, reason }) => (
        <p key={line} className="text-[13px]">
          Line {line}: {reason}
        </p>
      ))}
    </Notice>
  );
}

export function Variables({ draft }: { draft: Draft }): ReactNode {
  const variables = draft.item.variables ?? [];
  const [report, setReport] = useState<Parameters<typeof PasteReport>[0]>();

  function take(text: string): void {
    const parsed = parseDotenv(text);
    draft.change({ variables: withVariables(variables, parsed.variables) });
    setReport({ read: parsed.variables.length, skipped: parsed.skipped });
  }

  /** A file pasted where a name goes is meant as a file too. */
  function onPaste(event: ClipboardEvent): void {
    const text = event.clipboardData.getData('text/plain');
    if (!(event.target as Element).matches('[data-name]') || !text.includes('=')) return;
    event.preventDefault();
    take(text);
  }

  const add = (): void => draft.change({ variables: [...variables, newField('', '', true)] });

  return (
    <div onPaste={onPaste}>
      <RowGroup
        title="Variables"
        rows={fieldRows(draft, 'variables')}
        buttons={(adding) => (
          <Button look="quiet" icon={Plus} onClick={adding(add)}>
            Add variable
          </Button>
        )}
      >
        <textarea
          {...PRIVATE_TEXT}
          aria-label="Paste a .env file"
          placeholder="Paste a .env file here, and it becomes rows"
          rows={2}
          value=""
          onChange={(event) => event.target.value.length > 1 && take(event.target.value)}
          className={clsx(CONTROL, 'resize-none border-dashed')}
        />
        {report && <PasteReport {...report} />}
      </RowGroup>
    </div>
  );
}
