'use client';

import type { ReactNode } from 'react';
import { FailurePage } from '@/components/shell/failure-page';

export default function ErrorPage(): ReactNode {
  return <FailurePage title="This page stopped working" message="Everything you saved is safe. Reload to go on." />;
}
