import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { Reader } from '@/components/share-links/reader';

export const metadata: Metadata = {
  title: 'A secret shared through Strongroom',
  description: 'Open the link to see it. A preview does not use it up.',
};

/** The same for every id: it looks nothing up. */
export default function Page(): ReactNode {
  return <Reader />;
}
