import type { ReactNode } from 'react';
import { Dialog, ReadingBody, type Closable } from '@/components/ui/dialog';
import { KeyCap, modifierName } from '@/components/ui/key-cap';
import { EVERY_COMMAND, keyName, type Command } from './commands';

type Line = [action: string, ...keys: string[]];

function linesOf(commands: Command[]): Line[] {
  return commands.flatMap(({ label, key }): Line[] => (key ? [[label, keyName(key)]] : []));
}

function Keys({ title, lines }: { title: string; lines: Line[] }): ReactNode {
  return (
    <div className="mb-5 break-inside-avoid">
      <h3 className="mb-1 text-xs font-medium text-muted">{title}</h3>
      <dl>
        {lines.map(([action, ...keys]) => (
          <div key={action} className="flex h-7.5 items-center justify-between gap-3">
            <dt>{action}</dt>
            <dd className="flex gap-1">
              {keys.map((key) => (
                <KeyCap key={key}>{key}</KeyCap>
              ))}
            </dd>
          </div>
        ))}
      </dl>
    </div>
  );
}

export function KeysDialog({ onClose }: Closable): ReactNode {
  const modifier = modifierName();
  const moving: Line[] = [
    ['Command palette', `${modifier} K`],
    ['From the search into the list', '↓', 'Enter'],
    ['Previous or next item', '↑', '↓'],
    ['Navigation or item', '←', '→'],
    ['Back', 'Esc'],
    ['Select or deselect', 'Space'],
    ['Select a range', 'Shift ↑', 'Shift ↓'],
    ['Select all', `${modifier} A`],
  ];
  return (
    <Dialog title="Keyboard shortcuts" shape="large" onClose={onClose}>
      <ReadingBody label="Keys">
        <div className="grid gap-x-10 sm:grid-cols-2">
          <div>
            <Keys title="Getting around" lines={moving} />
            <Keys title="Outside a text box" lines={linesOf(EVERY_COMMAND.filter(({ on }) => !on))} />
          </div>
          <div>
            <Keys title="On an item" lines={linesOf(EVERY_COMMAND.filter(({ on }) => on && on !== 'trashed'))} />
            <Keys title="In the trash" lines={linesOf(EVERY_COMMAND.filter(({ on }) => on === 'trashed'))} />
          </div>
        </div>
      </ReadingBody>
    </Dialog>
  );
}
