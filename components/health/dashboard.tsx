import clsx from 'clsx';
import { ChevronRight, Menu as MenuIcon } from 'lucide-react';
import { useEffect, useRef, type KeyboardEvent, type ReactNode } from 'react';
import { IconButton } from '@/components/ui/button';
import { rescueFocus } from '@/components/ui/focus';
import { ProgressBar, Working } from '@/components/ui/progress';
import { useView } from '@/components/vault/context';
import { FINDINGS, type Finding, type HealthSummary } from '@/lib/client/health/types';
import { BreachPanel } from './breach-panel';
import { breachCaveat, KINDS } from './kinds';
import { ScoreCard } from './score-card';

const STEPS: Record<string, number> = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1 };

function moveWithArrows(event: KeyboardEvent<HTMLElement>): void {
  const step = STEPS[event.key];
  if (!step || event.altKey) return;
  const cards = [...event.currentTarget.querySelectorAll<HTMLElement>('[data-finding]')];
  const next = cards[cards.indexOf(event.target as HTMLElement) + step];
  if (!next) return;
  event.preventDefault();
  next.focus();
}

function FindingCard({ finding, summary }: { finding: Finding; summary: HealthSummary }): ReactNode {
  const view = useView();
  const { name, icon: Icon, tone, advice, none } = KINDS[finding];
  const count = summary.findings[finding];
  const caveat = finding === 'breached' ? breachCaveat(summary.breach) : null;
  return (
    <button
      type="button"
      data-finding={finding}
      onClick={() => view.showHealth(finding)}
      className="flex size-full flex-col gap-2 rounded-2xl border p-4 text-left hover:bg-canvas"
    >
      <span className="flex w-full items-center gap-3">
        <span
          className={clsx(
            'grid size-9 shrink-0 place-items-center rounded-[10px]',
            count ? tone : 'bg-hover text-muted',
          )}
        >
          <Icon className="size-[18px]" />
        </span>
        <span className="flex-1 font-semibold">{name}</span>{' '}
        {caveat && count === 0 ? (
          <span className="text-[13px] font-medium text-muted">Not checked</span>
        ) : (
          <span className={clsx('text-2xl font-semibold tabular-nums', count === 0 && 'text-muted')}>
            {count.toLocaleString()}
          </span>
        )}
        <ChevronRight className="-mx-1 text-muted" />
      </span>{' '}
      <span className="text-[13px] text-muted">{caveat ?? (count > 0 || summary.progress ? advice : `${none}.`)}</span>
    </button>
  );
}

interface DashboardProps {
  summary: HealthSummary | undefined;
  notice: ReactNode;
  /** The list that was just left, whose card takes the focus. */
  cameFrom: Finding | null;
  onRetry: () => void;
}

export function Dashboard({ summary, notice, cameFrom, onRetry }: DashboardProps): ReactNode {
  const view = useView();
  const region = useRef<HTMLElement>(null);
  useEffect(() => {
    region.current?.querySelector<HTMLElement>(`[data-finding="${cameFrom}"]`)?.focus();
    rescueFocus();
  }, [cameFrom]);

  return (
    <section
      ref={region}
      aria-label="Health"
      data-region="list"
      tabIndex={-1}
      onKeyDown={moveWithArrows}
      className="@container h-full overflow-y-auto"
    >
      <div className="mx-auto max-w-5xl space-y-4 px-4 pb-10 md:px-8">
        <div className="mb-0 flex h-14 items-center gap-2 md:h-18">
          <IconButton
            icon={MenuIcon}
            label="Menu"
            className="-ml-2 lg:hidden"
            onClick={() => view.set({ pane: 'navigation' })}
          />
          <h1 className="text-xl font-semibold tracking-tight">Health</h1>
        </div>
        {notice}
        {!summary && !notice && <Working>Examining your items…</Working>}
        {summary && (
          <>
            <ScoreCard summary={summary} />
            {summary.progress && (
              <ProgressBar
                label={summary.progress.step === 'items' ? 'Reading items…' : 'Rating passwords…'}
                progress={summary.progress}
              />
            )}
            <ul aria-label="Findings" className="grid gap-3 @xl:grid-cols-2 @4xl:grid-cols-3">
              {FINDINGS.map((finding) => (
                <li key={finding}>
                  <FindingCard finding={finding} summary={summary} />
                </li>
              ))}
            </ul>
            <BreachPanel breach={summary.breach} onRetry={onRetry} />
          </>
        )}
      </div>
    </section>
  );
}
