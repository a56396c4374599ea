import { useVirtualizer } from '@tanstack/react-virtual';
import { useEffect, useLayoutEffect, useRef, type ReactNode } from 'react';
import { useView, useViewState } from '@/components/vault/context';
import { keyOf } from '@/components/vault/view';
import { EmptyList } from './empty-list';
import { handleListKey } from './list-keys';
import { ItemLine, lineId, ServiceLine } from './lines';
import { ROW_HEIGHT, type RowWindow } from './use-rows';

const rowHeight = (): number => ROW_HEIGHT;

interface ItemListProps {
  page: RowWindow | undefined;
  onScroll: (top: number) => void;
}

/** The list keeps the focus itself and points at its current row, because rows come and go as it scrolls. */
export function ItemList({ page, onScroll }: ItemListProps): ReactNode {
  const view = useView();
  const current = useViewState('current');
  const ticked = useViewState('ticked');
  const scrollTo = useViewState('scrollTo');
  const scroller = useRef<HTMLDivElement>(null);
  const total = page?.total ?? 0;

  // eslint-disable-next-line react-hooks/incompatible-library -- nothing that it returns is memoised here
  const virtualizer = useVirtualizer({
    count: total,
    estimateSize: rowHeight,
    getScrollElement: () => scroller.current,
    overscan: 8,
  });

  useLayoutEffect(() => {
    // Scrolling forces a layout, which a list that is at its top needn't wait for.
    if (virtualizer.scrollOffset !== 0) scroller.current?.scrollTo({ top: 0 });
  }, [page?.query, virtualizer]);

  // A row can be asked for before the list has grown to hold it.
  const scrolledTo = useRef(scrollTo);
  useEffect(() => {
    if (!scrollTo || scrollTo === scrolledTo.current || page?.query !== view.state.query) return;
    if (scrollTo.index >= total) return;
    scrolledTo.current = scrollTo;
    virtualizer.scrollToIndex(scrollTo.index <= 1 ? 0 : scrollTo.index);
  }, [scrollTo, page, total, view, virtualizer]);

  // Lines are keyed by their place, so a keystroke changes their text and doesn't build them anew.
  const lines = virtualizer.getVirtualItems().flatMap(({ index, start }) => {
    const row = page?.rows[index - page.offset];
    return row ? [{ row, index, start }] : [];
  });
  const currentKey = current && keyOf(current);
  const currentShown = lines.some(({ row }) => row.row === 'item' && keyOf(row) === currentKey);

  return (
    <div
      ref={scroller}
      role={total > 0 ? 'grid' : 'group'}
      aria-label="Items"
      {...(total > 0 && { 'aria-multiselectable': true, 'aria-rowcount': total })}
      aria-activedescendant={current && currentShown ? lineId(current) : undefined}
      data-region="list"
      // Lets the benchmark see which keystroke the rows answer.
      data-searched={page?.query.text.length}
      tabIndex={total > 0 ? 0 : -1}
      onKeyDown={(event) => handleListKey(view, event)}
      onKeyUp={(event) => event.key === 'Tab' && view.enter()}
      onScroll={(event) => onScroll(event.currentTarget.scrollTop)}
      className="group/list min-h-0 flex-1 overflow-y-auto outline-none select-none"
    >
      {page && total === 0 ? (
        <EmptyList query={page.query} />
      ) : (
        <div role="rowgroup" className="relative mx-2 mb-2" style={{ height: virtualizer.getTotalSize() }}>
          {lines.map(({ row, index, start }) =>
            row.row === 'service' ? (
              <ServiceLine key={index} row={row} index={index} top={start} />
            ) : (
              <ItemLine
                key={index}
                row={row}
                index={index}
                top={start}
                current={keyOf(row) === currentKey}
                ticked={ticked ? ticked.has(keyOf(row)) : null}
              />
            ),
          )}
        </div>
      )}
    </div>
  );
}
