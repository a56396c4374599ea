import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { TextInput } from '@/components/ui/inputs';
import type { Draft } from './draft';
import { RowGroup } from './row-group';

export function UrlRows({ draft: { item, change } }: { draft: Draft }): ReactNode {
  const rows = item.urls.map((entry, index) => ({
    key: index,
    name: `website ${index + 1}`,
    remove: () => change({ urls: item.urls.toSpliced(index, 1) }),
    content: (
      <TextInput
        aria-label={`Website ${index + 1}`}
        inputMode="url"
        placeholder="https://example.com"
        value={entry.url}
        onChange={(event) => change({ urls: item.urls.with(index, { ...entry, url: event.target.value }) })}
      />
    ),
  }));

  return (
    <RowGroup
      title="Websites"
      rows={rows}
      buttons={(adding) => (
        <Button look="quiet" icon={Plus} onClick={adding(() => change({ urls: [...item.urls, { url: '' }] }))}>
          Add website
        </Button>
      )}
    />
  );
}
