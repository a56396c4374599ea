import clsx from 'clsx';
import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';

const LOOKS = {
  primary: 'bg-accent text-on-accent hover:bg-accent-hover',
  secondary: 'border border-edge bg-raised text-ink hover:bg-hover',
  quiet: 'text-accent hover:bg-accent-soft',
  danger: 'bg-danger text-surface hover:opacity-90',
};

export interface ButtonProps extends ComponentProps<'button'> {
  look?: keyof typeof LOOKS;
  icon?: LucideIcon;
}

export function Button({ look = 'secondary', icon: Icon, className, children, ...rest }: ButtonProps): ReactNode {
  return (
    <button
      type="button"
      className={clsx(
        'inline-flex h-9 shrink-0 items-center justify-center gap-1.5 rounded-lg px-3 font-medium whitespace-nowrap disabled:opacity-50 pointer-coarse:h-10',
        LOOKS[look],
        className,
      )}
      {...rest}
    >
      {Icon && <Icon />}
      {children}
    </button>
  );
}

export const ICON_BUTTON =
  'inline-flex size-8 shrink-0 items-center justify-center rounded-md text-muted hover:bg-hover hover:text-ink disabled:opacity-40 aria-pressed:text-accent pointer-coarse:size-10';

interface IconButtonProps extends ComponentProps<'button'> {
  icon: LucideIcon;
  label: string;
}

export function IconButton({ icon: Icon, label, className, ...rest }: IconButtonProps): ReactNode {
  return (
    <button type="button" aria-label={label} title={label} className={clsx(ICON_BUTTON, className)} {...rest}>
      <Icon />
    </button>
  );
}

/** An action that sits in a line of text. */
export function TextButton({ className, ...rest }: ComponentProps<'button'>): ReactNode {
  return (
    <button type="button" className={clsx('rounded-sm font-medium text-accent hover:underline', className)} {...rest} />
  );
}
