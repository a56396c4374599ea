import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { ApiReference } from '@/components/api-reference/api-reference';

export const metadata: Metadata = { title: 'Strongroom API' };

export default function Page(): ReactNode {
  return <ApiReference />;
}
