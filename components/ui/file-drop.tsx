import clsx from 'clsx';
import { FileUp } from 'lucide-react';
import { useState, type ReactNode } from 'react';

interface FileDropProps {
  label: string;
  help: string;
  accept?: string;
  /** Takes any number of files, and is drawn as one line among other content. */
  several?: boolean;
  onFile: (file: File) => void;
}

export function FileDrop({ label, help, accept, several, onFile }: FileDropProps): ReactNode {
  const [hovering, setHovering] = useState(false);
  const take = (files: FileList | null): void =>
    [...(files ?? [])].slice(0, several ? undefined : 1).forEach((file) => onFile(file));
  return (
    <label
      onDragOver={(event) => {
        event.preventDefault();
        setHovering(true);
      }}
      onDragLeave={() => setHovering(false)}
      onDrop={(event) => {
        event.preventDefault();
        setHovering(false);
        take(event.dataTransfer.files);
      }}
      className={clsx(
        'relative flex cursor-pointer items-center rounded-xl border border-dashed outline-accent has-focus-visible:outline-2',
        several ? 'flex-wrap gap-x-3 px-4 py-2.5' : 'flex-col gap-1 px-6 py-8 text-center',
        hovering ? 'border-accent bg-accent-soft' : 'border-edge hover:bg-canvas',
      )}
    >
      <input
        type="file"
        accept={accept}
        multiple={several}
        data-autofocus={!several || undefined}
        className="sr-only"
        onChange={(event) => {
          take(event.target.files);
          // Without this, choosing the same file again would not count as a change.
          event.target.value = '';
        }}
      />
      <FileUp className={clsx('text-muted', !several && 'mb-1 size-6')} />
      <span className={clsx(several && 'flex-1')}>
        <span className="font-medium text-accent">{label}</span>
        <span className="pointer-coarse:hidden"> or drop {several ? 'them' : 'it'} here</span>
      </span>
      <span className="text-xs text-balance text-muted">{help}</span>
    </label>
  );
}
