import { useState, type ReactNode } from 'react';
import { Tile } from '@/components/icons/tile';
import { Button } from '@/components/ui/button';
import { FormDialog, type Closable } from '@/components/ui/dialog';
import { FileDrop } from '@/components/ui/file-drop';
import { attempt } from '@/components/ui/toasts';
import { backend } from '@/components/worker/backend';

/** Even noise of this size makes a data URL under the 64 KB that a logo may take. */
const LOGO_PIXELS = 104;

/** Redrawing leaves nothing of the file but its pixels. */
async function redraw(file: File): Promise<string> {
  const image = await createImageBitmap(file).catch(() => {
    throw new Error('That file isn’t a picture that this browser can read. Try a PNG or a JPEG.');
  });
  const scale = LOGO_PIXELS / Math.max(image.width, image.height);
  const canvas = document.createElement('canvas');
  canvas.width = Math.max(1, Math.round(image.width * scale));
  canvas.height = Math.max(1, Math.round(image.height * scale));
  const context = canvas.getContext('2d');
  if (!context) throw new Error('This browser can’t draw the picture.');
  context.imageSmoothingQuality = 'high';
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  image.close();
  return canvas.toDataURL('image/png');
}

export function LogoDialog({ service, logo, onClose }: { service: string; logo: string | null } & Closable): ReactNode {
  const [chosen, setChosen] = useState(logo);
  return (
    <FormDialog
      title={`Logo for ${service}`}
      submit="Save"
      onClose={onClose}
      onSubmit={() => backend.setLogo(service, chosen).then(onClose)}
    >
      <div className="flex items-center gap-4">
        <Tile large type="login" title={service} service={service} logo={chosen} />
        <p className="flex-1 text-muted">Kept encrypted in your vault, and shown on every login of this site.</p>
        {chosen && <Button onClick={() => setChosen(null)}>Remove</Button>}
      </div>
      <FileDrop
        label="Choose a picture"
        help="PNG, JPEG, WebP or GIF"
        accept="image/png,image/jpeg,image/webp,image/gif,image/x-icon"
        onFile={(file) => attempt(redraw(file).then(setChosen))}
      />
    </FormDialog>
  );
}
