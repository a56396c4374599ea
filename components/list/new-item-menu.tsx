import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { typeIcon } from '@/components/icons/icons';
import { Button } from '@/components/ui/button';
import { Menu } from '@/components/ui/menu';
import { useView } from '@/components/vault/context';
import { ITEM_TYPES } from '@/lib/items/item';
import { specOf } from '@/lib/items/specs';

export function NewItemMenu({ label }: { label: string }): ReactNode {
  const view = useView();
  const entries = ITEM_TYPES.map((type) => ({
    label: specOf(type).label,
    icon: typeIcon(type),
    run: () => view.ask({ kind: 'new-item', type }),
  }));
  return (
    <Menu entries={entries}>
      <Button look="primary" icon={Plus}>
        {label}
      </Button>
    </Menu>
  );
}
