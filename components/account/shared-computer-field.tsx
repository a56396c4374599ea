import { useId, useState, type ReactNode } from 'react';
import type { ReadField } from '@/components/ui/form';
import { Checkbox } from '@/components/ui/inputs';
import type { SignInOptions } from '@/components/worker/backend-api';

export const readSignInOptions = (read: ReadField): SignInOptions => ({ shared: read('shared') !== '' });

export function SharedComputerField(): ReactNode {
  const [shared, setShared] = useState(false);
  const help = useId();
  return (
    <div>
      <Checkbox
        label="This is a shared computer"
        name="shared"
        aria-describedby={help}
        onChange={(event) => setShared(event.target.checked)}
      />
      <p id={help} hidden={!shared} className="pl-6.5 text-xs text-muted">
        Nothing is stored here. Closing or reloading this tab signs you out.
      </p>
    </div>
  );
}
