import { useState, type ReactNode } from 'react';
import { Button, TextButton } from '@/components/ui/button';
import { DialogBody, DialogFooter } from '@/components/ui/dialog';
import { FileDrop } from '@/components/ui/file-drop';
import { Form, SubmitButton } from '@/components/ui/form';
import { PasswordField } from '@/components/ui/inputs';
import type { ReadingOptions } from '@/components/worker/transfer-api';

interface PasswordStepProps {
  file: File;
  why: string;
  onOpen: (options: ReadingOptions) => Promise<void>;
  onBack: () => void;
}

export function PasswordStep({ file, why, onOpen, onBack }: PasswordStepProps): ReactNode {
  const [keyFile, setKeyFile] = useState<File>();
  return (
    <Form
      className="flex min-h-0 flex-1 flex-col"
      onSubmit={(read) => onOpen({ password: read('file-password'), keyFile })}
    >
      <DialogBody>
        <p className="wrap-anywhere">
          <span className="font-semibold">{file.name}</span>
          <span className="block text-muted">{why}</span>
        </p>
        <PasswordField label="File’s password" name="file-password" autoFocus required={false} />
        {keyFile ? (
          <p className="flex justify-between gap-3">
            <span className="truncate">Key file: {keyFile.name}</span>
            <TextButton onClick={() => setKeyFile(undefined)}>Remove</TextButton>
          </p>
        ) : (
          /key file/i.test(why) && (
            <FileDrop several label="Choose a key file" help="Only if the database has one." onFile={setKeyFile} />
          )
        )}
      </DialogBody>
      <DialogFooter>
        <Button onClick={onBack}>Choose another file</Button>
        <SubmitButton>Open</SubmitButton>
      </DialogFooter>
    </Form>
  );
}
