import clsx from 'clsx';
import { Merge } from 'lucide-react';
import type { ReactNode } from 'react';
import { Tile } from '@/components/icons/tile';
import { counted, titleOf } from '@/components/ui/wording';
import type { FindingRow, GroupRow } from '@/lib/client/health/types';

/** In a group the heading is the reason, so the line has room for the username. */
export function ItemCell({ row, grouped }: { row: FindingRow; grouped: boolean }): ReactNode {
  return (
    <>
      <Tile {...row} />
      <div className="min-w-0 flex-1">
        <div className="truncate">
          <span className="font-medium">{titleOf(row)}</span>{' '}
          {!grouped && <span className="ml-1 text-[13px] text-muted">{row.subtitle}</span>}
        </div>
        <div className="truncate text-[13px] leading-[18px] text-muted">{(grouped && row.subtitle) || row.reason}</div>
      </div>
    </>
  );
}

export function GroupCell({ row, mergeable }: { row: GroupRow; mergeable: boolean }): ReactNode {
  return (
    <>
      <span className="truncate font-semibold">{titleOf(row)}</span>{' '}
      <span className="mr-auto -ml-1 shrink-0 text-xs text-muted">{counted(row.count, 'item')}</span>{' '}
      <span className={clsx('flex shrink-0 items-center gap-1.5 font-medium text-accent', !mergeable && 'hidden')}>
        <Merge />
        Merge…
      </span>
    </>
  );
}
