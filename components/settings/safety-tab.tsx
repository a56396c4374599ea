import type { ReactNode } from 'react';
import { DuressLine } from '@/components/security/duress-line';
import { TravelLine } from '@/components/travel/travel-line';
import { TrapsLine } from '@/components/traps/traps-line';
import { SettingGroup } from './setting-lines';

export function SafetyTab(): ReactNode {
  return (
    <SettingGroup title="Under pressure">
      <DuressLine />
      <TravelLine />
      <TrapsLine />
    </SettingGroup>
  );
}
