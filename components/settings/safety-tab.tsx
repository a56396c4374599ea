import type { ReactNode } from 'react';
import { DuressLine } from '@/components/security/duress-line';
import { SettingGroup } from './setting-lines';

export function SafetyTab(): ReactNode {
  return (
    <SettingGroup title="Under pressure">
      <DuressLine />
    </SettingGroup>
  );
}
