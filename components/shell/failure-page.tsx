import type { ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { PageCard } from '@/components/ui/page-card';

export function FailurePage({ title, message }: { title: string; message: string }): ReactNode {
  return (
    <PageCard
      title={title}
      lead={message}
      footer={
        <Button look="primary" autoFocus onClick={() => location.reload()}>
          Reload
        </Button>
      }
    />
  );
}
