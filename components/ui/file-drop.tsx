import clsx from 'clsx';
import { FileUp } from 'lucide-react';
import { useState, type ReactNode } from 'react';

interface FileDropProps {
  label: string;
  help: string;
  accept?: string;
  onFile: (file: File) => void;
}

export function FileDrop({ label, help, accept, onFile }: FileDropProps): ReactNode {
  const [hovering, setHovering] = useState(false);
  const take = (files: FileList | null): void => files?.[0] && onFile(files[0]);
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
        'relative flex cursor-pointer flex-col items-center gap-1 rounded-xl border border-dashed px-6 py-8 text-center outline-accent has-focus-visible:outline-2',
        hovering ? 'border-accent bg-accent-soft' : 'border-edge hover:bg-canvas',
      )}
    >
      <input
        type="file"
        accept={accept}
        data-autofocus
        className="sr-only"
        onChange={(event) => {
          take(event.target.files);
          // Without this, choosing the same file again would not count as a change.
          event.target.value = '';
        }}
      />
      <FileUp className="mb-1 size-6 text-muted" />
      <span>
        <span className="font-medium text-accent">{label}</span> or drop it here
      </span>
      <span className="text-xs text-balance text-muted">{help}</span>
    </label>
  );
}
