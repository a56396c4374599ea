import { Tabs } from 'radix-ui';
import { useEffect, type ComponentType, type ReactNode } from 'react';
import { ActivityTab } from '@/components/security/activity-tab';
import { DevicesTab } from '@/components/security/devices-tab';
import { SecurityTab } from '@/components/security/security-tab';
import { Dialog, type Closable } from '@/components/ui/dialog';
import { backend } from '@/components/worker/backend';
import { AccountTab } from './account-tab';
import { PreferencesSection } from './preferences-section';
import { SafetyTab } from './safety-tab';
import { UsageSection } from './usage-section';

function GeneralTab(): ReactNode {
  return (
    <>
      <PreferencesSection />
      <UsageSection />
    </>
  );
}

const TABS: Record<string, ComponentType> = {
  General: GeneralTab,
  Account: AccountTab,
  Security: SecurityTab,
  Devices: DevicesTab,
  Activity: ActivityTab,
  Safety: SafetyTab,
};

export function SettingsDialog({ onClose }: Closable): ReactNode {
  // The address may have changed on another device, and a new recovery kit names it.
  useEffect(() => void backend.refreshProfile().catch(() => undefined), []);
  return (
    <Dialog title="Settings" shape="large" onClose={onClose}>
      <Tabs.Root defaultValue="General" className="flex min-h-0 flex-col">
        <Tabs.List aria-label="Kinds of settings" className="grid shrink-0 grid-cols-3 border-b px-3 sm:flex">
          {Object.keys(TABS).map((name) => (
            <Tabs.Trigger
              key={name}
              value={name}
              className="h-10 border-b-2 border-transparent px-3 font-medium text-muted -outline-offset-2 hover:text-ink aria-selected:border-accent aria-selected:text-ink"
            >
              {name}
            </Tabs.Trigger>
          ))}
        </Tabs.List>
        {Object.entries(TABS).map(([name, Tab]) => (
          <Tabs.Content
            key={name}
            value={name}
            className="relative min-h-0 space-y-5 overflow-y-auto p-5 -outline-offset-2"
          >
            <Tab />
          </Tabs.Content>
        ))}
      </Tabs.Root>
    </Dialog>
  );
}
