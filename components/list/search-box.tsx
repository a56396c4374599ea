import { Search, X } from 'lucide-react';
import type { KeyboardEvent, ReactNode } from 'react';
import { IconButton } from '@/components/ui/button';
import { focusRegion } from '@/components/ui/focus';
import { TextInput } from '@/components/ui/inputs';
import { useView, useViewState } from '@/components/vault/context';

export function SearchBox(): ReactNode {
  const view = useView();
  const { text } = useViewState('query');

  function clear(): void {
    view.search('');
    focusRegion('search');
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.nativeEvent.isComposing) return;
    if (event.key === 'ArrowDown' || event.key === 'Enter') {
      view.enter();
      focusRegion('list');
    } else if (event.key === 'Escape' && text) clear();
    else if (event.key === 'Escape') focusRegion('list');
    else if (event.key === '?' && !text) view.ask({ kind: 'keys' });
    else return;
    event.preventDefault();
  }

  return (
    <div role="search" className="relative min-w-0 flex-1">
      <Search className="pointer-events-none absolute top-1/2 left-2.5 -translate-y-1/2 text-muted" />
      <TextInput
        type="search"
        aria-label="Search"
        placeholder="Search"
        data-region="search"
        autoFocus
        value={text}
        onChange={(event) => view.search(event.target.value)}
        onKeyDown={onKeyDown}
        className="px-8.5 [&::-webkit-search-cancel-button]:hidden"
      />
      {text && (
        <IconButton
          icon={X}
          label="Clear search"
          tabIndex={-1}
          onClick={clear}
          className="absolute top-1/2 right-0.5 -translate-y-1/2 hover:bg-transparent"
        />
      )}
    </div>
  );
}
