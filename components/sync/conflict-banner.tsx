import { useState, type ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { Notice } from '@/components/ui/notice';
import { counted } from '@/components/ui/wording';
import { useVault, useView, useScope } from '@/components/vault/context';

/** Tells of conflicts that arise while the vault is open, until the user has looked at them. */
export function ConflictBanner(): ReactNode {
  const view = useView();
  const { conflicts } = useVault().overview.counts;
  const looking = useScope(view).kind === 'conflicts';
  const [known, setKnown] = useState(conflicts);
  if (conflicts !== known && (looking || conflicts < known)) setKnown(conflicts);
  if (conflicts <= known) return null;
  return (
    <Notice banner tone="warning" action={<Button onClick={() => view.browse({ kind: 'conflicts' })}>Review</Button>}>
      {counted(conflicts, 'item')} changed on two devices at once. Both values are kept until you pick one.
    </Notice>
  );
}
