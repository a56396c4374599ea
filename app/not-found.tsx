import type { ReactNode } from 'react';
import { PageCard } from '@/components/ui/page-card';

export default function NotFound(): ReactNode {
  return (
    <PageCard
      title="There is no page here"
      lead="The address may be mistyped."
      footer={
        <a href="/" className="font-medium text-accent hover:underline">
          Open Strongroom
        </a>
      }
    />
  );
}
