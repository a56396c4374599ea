import { createContext, use, useState, type FormEvent, type ReactNode, type Ref } from 'react';
import { Button, type ButtonProps } from './button';
import { failedWith, messageOf } from './failure';
import { Notice } from './notice';
import { Spinner } from './progress';

/** Reads a named control of the form, or the value of the button that sent it. */
export type ReadField = (name: string) => string;

interface FormProps {
  /** What it throws is shown by `FormError`, and what was typed stays. */
  onSubmit: (read: ReadField) => Promise<unknown>;
  ref?: Ref<HTMLFormElement>;
  className?: string;
  children: ReactNode;
}

const Submission = createContext<{ busy: boolean; error?: string }>({ busy: false });

/** With the method `dialog` the browser never sends the form anywhere, whatever becomes of the script. */
export function Form({ onSubmit, children, ...rest }: FormProps): ReactNode {
  const [submission, setSubmission] = useState<{ busy: boolean; error?: string }>({ busy: false });

  async function submit(event: FormEvent<HTMLFormElement>): Promise<void> {
    event.preventDefault();
    // React passes events up through portals, so a dialog's form would also submit the form beneath it.
    event.stopPropagation();
    if (submission.busy) return;
    const data = new FormData(event.currentTarget, (event.nativeEvent as SubmitEvent).submitter);
    setSubmission({ busy: true });
    try {
      await onSubmit((name) => String(data.get(name) ?? ''));
      setSubmission({ busy: false });
    } catch (error) {
      setSubmission({ busy: false, error: failedWith(error, 'cancelled') ? undefined : messageOf(error) });
    }
  }

  return (
    <form method="dialog" {...rest} onSubmit={(event) => void submit(event)}>
      <Submission value={submission}>{children}</Submission>
    </form>
  );
}

export function FormError(): ReactNode {
  const { error } = use(Submission);
  return error && <Notice tone="danger">{error}</Notice>;
}

/** Stays enabled while busy, so that it keeps the focus. */
export function SubmitButton({ children, ...rest }: ButtonProps): ReactNode {
  const { busy } = use(Submission);
  return (
    <Button type="submit" look="primary" aria-disabled={busy} {...rest}>
      {busy && <Spinner />}
      {children}
    </Button>
  );
}
