import { useRef, type ReactNode } from 'react';
import { Avatar } from '@/components/account/avatar';
import { Button } from '@/components/ui/button';
import { attempt, withProgress } from '@/components/ui/toasts';
import { useVault } from '@/components/vault/context';
import { backend } from '@/components/worker/backend';
import type { Bytes } from '@/lib/crypto/bytes';
import { NOT_RASTER, RASTER_TYPES, rasterTypeOf } from '@/lib/protocol/raster';

/** Even noise of this size is well under the 512 KB that a picture may take. */
const PIXELS = 256;
const MOST_FILE_BYTES = 25 * 2 ** 20;

const bytesOf = async (blob: Blob): Promise<Bytes> => new Uint8Array(await blob.arrayBuffer());

/** The middle square. Redrawing leaves nothing of the file but its pixels, so not where a photo was taken. */
async function redraw(file: File): Promise<Bytes> {
  if (file.size > MOST_FILE_BYTES) throw new Error('That file is over 25 MB. Choose a smaller picture.');
  if (!rasterTypeOf(await bytesOf(file.slice(0, 12)))) throw new Error(NOT_RASTER);
  const image = await createImageBitmap(file).catch(() => {
    throw new Error('That picture is damaged, or this browser can’t read it.');
  });
  const side = Math.min(image.width, image.height);
  const canvas = new OffscreenCanvas(PIXELS, PIXELS);
  const context = canvas.getContext('2d');
  if (!context) throw new Error('This browser can’t draw the picture.');
  context.imageSmoothingQuality = 'high';
  context.drawImage(image, (image.width - side) / 2, (image.height - side) / 2, side, side, 0, 0, PIXELS, PIXELS);
  image.close();
  return bytesOf(await canvas.convertToBlob());
}

export function AvatarLine(): ReactNode {
  const { avatarId } = useVault().overview.preferences;
  const picker = useRef<HTMLInputElement>(null);

  function save(input: HTMLInputElement): void {
    const file = input.files?.[0];
    input.value = '';
    if (!file) return;
    const saving = redraw(file).then((image) => backend.setAvatar(image));
    attempt(withProgress('Saving your picture…', saving));
  }

  return (
    <li className="flex flex-wrap items-center gap-x-4 gap-y-2 px-4 py-3">
      <Avatar large />
      <div className="min-w-0 flex-1 basis-36">
        <p className="font-medium">Picture</p>
        <p className="text-[13px] text-muted">PNG, JPEG, GIF or WebP. The server can see it.</p>
      </div>
      <div className="flex flex-wrap gap-2">
        <Button onClick={() => picker.current?.click()}>{avatarId ? 'Change picture' : 'Add a picture'}</Button>
        {avatarId && <Button onClick={() => attempt(backend.setAvatar(null))}>Remove picture</Button>}
      </div>
      <input ref={picker} hidden type="file" accept={RASTER_TYPES.join()} onChange={(event) => save(event.target)} />
    </li>
  );
}
