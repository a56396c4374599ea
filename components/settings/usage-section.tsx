import type { ReactNode } from 'react';
import { Bar } from '@/components/ui/progress';
import { useAnswer } from '@/components/ui/use-answer';
import { formatBytes } from '@/components/ui/wording';
import { backend } from '@/components/worker/backend';

const askUsage = (): ReturnType<typeof backend.usage> => backend.usage();

export function UsageSection(): ReactNode {
  const { value: usage, error } = useAnswer(askUsage);
  const used = usage ? usage.items + usage.files : 0;
  return (
    <section aria-label="Storage" className="space-y-2 pt-3">
      <h3 className="font-semibold">Storage</h3>
      {!error && <Bar label="Storage used" progress={usage ? { done: used, total: usage.quota } : null} />}
      <p className="text-[13px] text-muted">
        {usage
          ? `${formatBytes(used)} of ${formatBytes(usage.quota)} used: ` +
            `${formatBytes(usage.files)} in attachments and ${formatBytes(usage.items)} in items.`
          : (error ?? 'Asking the server…')}
      </p>
    </section>
  );
}
