import { ChevronLeft, CircleCheck, CircleHelp } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { ProgressBar, Working } from '@/components/ui/progress';
import { counted } from '@/components/ui/wording';
import { useView } from '@/components/vault/context';
import type { Finding, HealthSummary } from '@/lib/client/health/types';
import type { ItemRef } from '@/lib/client/view/types';
import { FindingList } from './finding-list';
import { breachCaveat, KINDS } from './kinds';

interface FindingPaneProps {
  finding: Finding;
  summary: HealthSummary | undefined;
  notice: ReactNode;
  onGroup: (first: ItemRef | null) => void;
}

export function FindingPane({ finding, summary, notice, onGroup }: FindingPaneProps): ReactNode {
  const view = useView();
  const { name, advice, none } = KINDS[finding];
  const count = summary?.findings[finding] ?? 0;
  const caveat = summary && finding === 'breached' ? breachCaveat(summary.breach) : null;

  function empty(): ReactNode {
    if (caveat) return <EmptyState icon={CircleHelp} title="Not checked" text={caveat} />;
    if (!summary || summary.progress) return !notice && <Working>Examining your items…</Working>;
    return <EmptyState icon={CircleCheck} title={none} />;
  }

  return (
    <section aria-label="Findings" className="flex h-full flex-col">
      <div className="flex h-14 shrink-0 items-center gap-1.5 px-2">
        <IconButton icon={ChevronLeft} label="Back to Health" onClick={() => view.showHealth()} />
        <h1 className="truncate font-semibold">{name}</h1>
        <p role="status" className="ml-0.5 shrink-0 pt-px text-xs text-muted tabular-nums">
          {count > 0 && counted(count, 'item')}
        </p>
      </div>
      <div className="mx-3 mb-2 space-y-2 empty:hidden">
        {notice}
        {count > 0 && (
          <p className="rounded-lg bg-canvas px-3 py-2 text-[13px] text-muted">
            {advice} {caveat}
          </p>
        )}
      </div>
      <FindingList finding={finding} revision={summary?.revision} empty={empty()} onGroup={onGroup} />
      {summary?.progress && (
        <div className="border-t px-4.5 py-3">
          <ProgressBar label="Examining…" progress={summary.progress} />
        </div>
      )}
    </section>
  );
}
