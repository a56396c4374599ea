import { Clock, Copy, LockOpen, Repeat, ShieldAlert, Siren, type LucideIcon } from 'lucide-react';
import { counted } from '@/components/ui/wording';
import type { BreachSummary, Finding } from '@/lib/client/health/types';

interface Kind {
  name: string;
  icon: LucideIcon;
  /** The colours of its icon while it has items. */
  tone: string;
  advice: string;
  none: string;
}

const URGENT = 'bg-danger-soft text-danger';
const ATTENTION = 'bg-warning-soft text-warning';

export const KINDS: Record<Finding, Kind> = {
  breached: {
    name: 'Breached',
    icon: Siren,
    tone: URGENT,
    advice: 'These passwords are in lists that attackers have. Change them first.',
    none: 'None found in known breaches',
  },
  weak: {
    name: 'Weak',
    icon: ShieldAlert,
    tone: URGENT,
    advice: 'Short or predictable. Replace them with generated passwords.',
    none: 'No weak passwords',
  },
  reused: {
    name: 'Reused',
    icon: Repeat,
    tone: ATTENTION,
    advice: 'One leak opens every account that shares the password.',
    none: 'No reused passwords',
  },
  http: {
    name: 'Plain HTTP',
    icon: LockOpen,
    tone: ATTENTION,
    advice: 'Others on the network can read what you send. Try https:// instead.',
    none: 'No unencrypted websites',
  },
  old: {
    name: 'Old or expired',
    icon: Clock,
    tone: ATTENTION,
    advice: 'Passwords over a year old, and whatever has expired or will within 30 days.',
    none: 'Nothing old or expired',
  },
  duplicates: {
    name: 'Duplicates',
    icon: Copy,
    tone: 'bg-accent-soft text-accent',
    advice: 'The same account saved more than once. Merging keeps every value.',
    none: 'No duplicates',
  },
};

/** What an absence from the list of breached passwords doesn't prove; null if every password was checked. */
export function breachCaveat({ state, checked, unchecked }: BreachSummary): string | null {
  if (state === 'unavailable') return 'This server doesn’t offer the breach check.';
  if (state === 'off') return 'The breach check is off.';
  if (unchecked === 0) return null;
  if (state === 'checking') return `Checking, with ${counted(unchecked, 'password')} to go.`;
  return `${counted(unchecked, 'password')} not checked: the service ${checked ? 'left some out' : 'didn’t answer'}.`;
}
