import clsx from 'clsx';
import type { ReactNode } from 'react';
import type { HealthSummary } from '@/lib/client/health/types';

const LEVELS = [
  { from: 90, name: 'Very good', stroke: 'stroke-accent' },
  { from: 75, name: 'Good', stroke: 'stroke-accent' },
  { from: 50, name: 'Needs work', stroke: 'stroke-amber-500' },
  { from: 0, name: 'At risk', stroke: 'stroke-danger' },
];

const GRADES = [
  { grade: 'urgent', name: 'Change now', fill: 'bg-danger' },
  { grade: 'attention', name: 'Worth a look', fill: 'bg-amber-500' },
  { grade: 'clear', name: 'Nothing found', fill: 'bg-accent' },
] as const;

/** Three quarters of a circle, open at the bottom. */
const ARC = 'M 23.2 96.8 A 52 52 0 1 1 96.8 96.8';

function Dial({ score, stroke }: { score: number | null; stroke: string | undefined }): ReactNode {
  return (
    <div
      role="img"
      aria-label={score === null ? 'No score' : `Score: ${score} of 100`}
      className="relative w-36 shrink-0"
    >
      <svg viewBox="0 0 120 106" fill="none" strokeWidth={10} strokeLinecap="round">
        <path d={ARC} className="stroke-line" />
        {Boolean(score) && <path d={ARC} pathLength={100} strokeDasharray={`${score} 200`} className={stroke} />}
      </svg>
      <div className="absolute inset-x-0 top-11.5 text-center">
        <div className="text-4xl font-semibold tracking-tight tabular-nums">{score ?? '–'}</div>
        <div className="text-xs text-muted">of 100</div>
      </div>
    </div>
  );
}

function captionOf({ score, progress, breach }: HealthSummary): string {
  if (progress) return 'The figures so far.';
  if (score === null) return 'Add or import some logins, and their health shows here.';
  if (breach.unchecked === 0) return 'Each item counts by its gravest finding.';
  return breach.checked === 0
    ? 'Breaches are not checked, and not in this score.'
    : 'Not all are checked for breaches.';
}

export function ScoreCard({ summary }: { summary: HealthSummary }): ReactNode {
  const { score, grades, counts, progress } = summary;
  const level = LEVELS.find(({ from }) => score !== null && score >= from);
  const totals = {
    Items: counts.items,
    Passwords: counts.passwords,
    Folders: counts.folders,
    Services: counts.services,
  };
  return (
    <div className="overflow-hidden rounded-2xl border">
      <div className="flex flex-wrap items-center justify-center gap-x-8 gap-y-3 p-5">
        <Dial score={score} stroke={level?.stroke} />
        <div className="min-w-0 flex-1 basis-64">
          <h2 className="text-xl font-semibold tracking-tight">
            {progress ? 'Examining…' : (level?.name ?? 'Nothing to judge yet')}
          </h2>
          <p className="text-muted">{captionOf(summary)}</p>
          <div className={clsx('mt-4 flex h-2.5 gap-0.5 overflow-hidden rounded-full', score === null && 'bg-line')}>
            {GRADES.filter(({ grade }) => grades[grade] > 0).map(({ grade, fill }) => (
              <div key={grade} className={clsx('min-w-1.5', fill)} style={{ flexGrow: grades[grade] }} />
            ))}
          </div>
          <ul className="mt-2.5 flex flex-wrap gap-x-5 gap-y-1 text-[13px]">
            {GRADES.map(({ grade, name, fill }) => (
              <li key={grade} className="flex items-center gap-1.5">
                <span className={clsx('size-2 rounded-full', fill)} />
                <span className="text-muted">{name}</span>
                <span className="font-medium tabular-nums">{grades[grade].toLocaleString()}</span>
              </li>
            ))}
          </ul>
        </div>
      </div>
      <dl className="grid grid-cols-4 divide-x border-t bg-canvas">
        {Object.entries(totals).map(([name, count]) => (
          <div key={name} className="flex flex-col-reverse py-3 text-center">
            <dt className="text-xs text-muted">{name}</dt>
            <dd className="text-base font-semibold tabular-nums">{count.toLocaleString()}</dd>
          </div>
        ))}
      </dl>
    </div>
  );
}
