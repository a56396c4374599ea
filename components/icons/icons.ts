import {
  Braces,
  Briefcase,
  Code,
  CreditCard,
  FileText,
  Folder,
  Gamepad2,
  Globe,
  GraduationCap,
  Heart,
  House,
  IdCard,
  KeyRound,
  Landmark,
  Mail,
  Plane,
  Plug,
  Server,
  ShoppingCart,
  SquareTerminal,
  Star,
  Users,
  type LucideIcon,
} from 'lucide-react';
import type { ItemType } from '@/lib/items/item';
import type { FOLDER_ICONS } from '@/lib/items/specs';

const TYPES: Record<ItemType, LucideIcon> = {
  login: KeyRound,
  note: FileText,
  card: CreditCard,
  identity: IdCard,
  'api-key': Plug,
  env: Braces,
  'ssh-key': SquareTerminal,
  server: Server,
};

const FOLDERS: Record<(typeof FOLDER_ICONS)[number], LucideIcon> = {
  folder: Folder,
  briefcase: Briefcase,
  house: House,
  users: Users,
  landmark: Landmark,
  'credit-card': CreditCard,
  'shopping-cart': ShoppingCart,
  mail: Mail,
  globe: Globe,
  server: Server,
  code: Code,
  'gamepad-2': Gamepad2,
  plane: Plane,
  heart: Heart,
  'graduation-cap': GraduationCap,
  star: Star,
};

/** A newer release may have stored a name that this one doesn't know. */
function lookUp(icons: Record<string, LucideIcon>, fallback: LucideIcon): (name: string) => LucideIcon {
  const known = new Map(Object.entries(icons));
  return (name) => known.get(name) ?? fallback;
}

export const typeIcon = lookUp(TYPES, FileText);
export const folderIcon = lookUp(FOLDERS, Folder);
