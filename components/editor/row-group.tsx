import { Minus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { IconButton } from '@/components/ui/button';

export interface EditorRow {
  key: string | number;
  /** Names it for the button that removes it. */
  name: string;
  content: ReactNode;
  remove: () => void;
}

interface RowGroupProps {
  title: string;
  rows: EditorRow[];
  /** The buttons below the rows. One that adds a row wraps its handler in `adding`, which focuses that row. */
  buttons: (adding: (add: () => void) => () => void) => ReactNode;
  children?: ReactNode;
}

export function RowGroup({ title, rows, buttons, children }: RowGroupProps): ReactNode {
  const [group, setGroup] = useState<HTMLElement | null>(null);
  const thenFocus = (selector: string, action: () => void) => (): void => {
    flushSync(action);
    group?.querySelector<HTMLElement>(selector)?.focus();
  };

  return (
    <fieldset ref={setGroup} className="min-w-0 space-y-2">
      <legend className="mb-1.5 text-[13px] font-medium">{title}</legend>
      <ul className="mb-1 space-y-2 empty:hidden">
        {rows.map(({ key, name, content, remove }) => (
          <li key={key} className="flex items-start gap-1">
            {content}
            <IconButton
              icon={Minus}
              label={`Remove ${name}`}
              className="mt-0.5 pointer-coarse:mt-0"
              onClick={thenFocus(':scope > div > button', remove)}
            />
          </li>
        ))}
      </ul>
      <div className="-ml-2 flex flex-wrap *:h-8 *:px-2 *:text-[13px]">
        {buttons((add) => thenFocus('li:last-child input', add))}
      </div>
      {children}
    </fieldset>
  );
}
