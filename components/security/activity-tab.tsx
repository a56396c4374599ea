import { useCallback, useState, type ReactNode } from 'react';
import { SettingGroup, SettingLine } from '@/components/settings/setting-lines';
import { TextButton } from '@/components/ui/button';
import { useAnswer } from '@/components/ui/use-answer';
import { formatTime } from '@/components/ui/wording';
import { backend } from '@/components/worker/backend';
import { originText } from './devices-tab';

function Entries({ cursor }: { cursor?: string }): ReactNode {
  const ask = useCallback(() => backend.listActivity(cursor), [cursor]);
  const { value: page, error } = useAnswer(ask);
  const [more, setMore] = useState(false);
  if (!page) return <li className="px-4 py-3 text-muted">{error ?? 'Fetching…'}</li>;
  return (
    <>
      {page.entries.map(({ id, kind, text, created_at, device_name, origin }) => (
        <SettingLine
          key={id}
          title={<span className={/failed|reused|blocked/.test(kind) ? 'text-danger' : undefined}>{text}</span>}
          text={[formatTime(Date.parse(created_at)), device_name, originText(origin)].filter(Boolean).join(' · ')}
        />
      ))}
      {page.next &&
        (more ? (
          <Entries cursor={page.next} />
        ) : (
          <li className="px-4 py-3 text-center">
            <TextButton onClick={() => setMore(true)}>Show earlier events</TextButton>
          </li>
        ))}
    </>
  );
}

export function ActivityTab(): ReactNode {
  return (
    <SettingGroup title="Security events">
      <Entries />
    </SettingGroup>
  );
}
