import clsx from 'clsx';
import { useState, type ReactNode } from 'react';
import { DetailPane } from '@/components/detail/detail-pane';
import { Button } from '@/components/ui/button';
import { Notice } from '@/components/ui/notice';
import { useBackStep } from '@/components/ui/use-back-step';
import { useView, useViewState } from '@/components/vault/context';
import { keyOf } from '@/components/vault/view';
import type { Finding, HealthSummary } from '@/lib/client/health/types';
import type { ItemRef } from '@/lib/client/view/types';
import { Dashboard } from './dashboard';
import { FindingPane } from './finding-pane';
import { MergePane } from './merge-pane';
import { useSummary } from './use-summary';

interface FindingsProps {
  finding: Finding;
  summary: HealthSummary | undefined;
  notice: ReactNode;
}

/** One list, beside its current item or the merge of a group. */
function Findings({ finding, summary, notice }: FindingsProps): ReactNode {
  const view = useView();
  const pane = useViewState('pane');
  const current = useViewState('current');
  const [merging, setMerging] = useState<ItemRef | null>(null);
  useBackStep(true, () => view.showHealth());
  return (
    <>
      <div
        className={clsx(
          'w-full shrink-0 md:w-80 md:border-r xl:w-90',
          pane === 'navigation' && 'max-lg:hidden',
          pane === 'detail' && 'max-md:hidden',
        )}
      >
        <FindingPane finding={finding} summary={summary} notice={notice} onGroup={setMerging} />
      </div>
      <div className={clsx('min-w-0 flex-1', pane !== 'detail' && 'max-md:hidden')}>
        {merging && !current ? <MergePane key={keyOf(merging)} member={merging} /> : <DetailPane />}
      </div>
    </>
  );
}

/** Takes the place of the list and the item. */
export function HealthScreen(): ReactNode {
  const health = useViewState('health');
  const pane = useViewState('pane');
  const { value: summary, error, retry } = useSummary();
  const finding = health === 'overview' ? null : health;
  const [lastFinding, setLastFinding] = useState(finding);
  if (finding && finding !== lastFinding) setLastFinding(finding);

  const notice = error && (
    <Notice tone="danger" action={<Button onClick={retry}>Try again</Button>}>
      {error}
    </Notice>
  );
  if (finding) return <Findings key={finding} finding={finding} summary={summary} notice={notice} />;
  return (
    <div className={clsx('min-w-0 flex-1', pane === 'navigation' && 'max-md:hidden')}>
      <Dashboard summary={summary} notice={notice} cameFrom={lastFinding} onRetry={retry} />
    </div>
  );
}
