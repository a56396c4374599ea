import type { ReactNode } from 'react';
import { copy } from '@/components/clipboard/clipboard';
import { Dialog, DialogBody, type Closable } from '@/components/ui/dialog';
import { attempt } from '@/components/ui/toasts';
import { Generator } from './generator';

export function GeneratorDialog({ onClose }: Closable): ReactNode {
  return (
    <Dialog title="Generator" onClose={onClose}>
      <DialogBody>
        <Generator action="Copy" onTake={(text) => attempt(copy({ label: 'Password', text }))} />
      </DialogBody>
    </Dialog>
  );
}
