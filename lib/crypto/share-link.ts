import { concat, type Bytes } from './bytes';
import { openEnvelope, sealEnvelope, importCipherKey } from './envelope';
import { deriveBytes, deriveCipherKey } from './hkdf';
import { pad, unpad } from './padding';
import { derivePasswordKeys, SALT_BYTES } from './password';
import { context } from './purpose';
import { Secret } from './secret';
import type { ChunkCipher } from './attachment';

/** What a link's fragment holds. */
export type LinkKey = Secret<'link'>;

/** Part of the format: a reader takes no settings from the server. */
const PASSPHRASE_COST = { memoryKib: 64 * 1024, passes: 3 };

export interface LinkCipher {
  /** Shows the server that the reader has the passphrase too. It opens nothing. */
  proof: Bytes;
  seal(contents: Bytes): Promise<Bytes>;
  open(sealed: Bytes): Promise<Bytes>;
}

/** Shows the server that the reader has the fragment. It opens nothing. */
export const deriveLinkToken = (key: LinkKey, id: string): Promise<Bytes> =>
  deriveBytes(key, context('link-token', id));

/** The salt comes from the link's key, so a server that lacks the fragment has nothing to guess against. */
async function stretch(key: LinkKey, id: string, passphrase: string): Promise<Bytes> {
  const salt = (await deriveBytes(key, context('link-salt', id))).slice(0, SALT_BYTES);
  return (await derivePasswordKeys(passphrase, { salt, ...PASSPHRASE_COST })).unlockKey.expose();
}

export async function deriveLinkCipher(key: LinkKey, id: string, passphrase?: string): Promise<LinkCipher> {
  const material = concat([key.expose(), ...(passphrase === undefined ? [] : [await stretch(key, id, passphrase)])]);
  const root = new Secret('link-root', await deriveBytes(material, context('link-root', id)));
  const cipherKey = await deriveCipherKey(root, context('link-contents-key'));
  return {
    proof: await deriveBytes(root, context('link-proof')),
    seal: (contents) => sealEnvelope(cipherKey, context('link-contents', id), pad(contents)),
    open: async (sealed) => unpad(await openEnvelope(cipherKey, context('link-contents', id), sealed)),
  };
}

/** The file's key is inside the link's contents, so chunks that outlast those open for nobody new. */
export async function deriveLinkFileCipher(key: Secret<'link-file'>, id: string, size: number): Promise<ChunkCipher> {
  const cipherKey = await importCipherKey(key);
  const contextOf = (position: number): Bytes => context('link-chunk', id, size, position);
  return {
    seal: (position, plaintext) => sealEnvelope(cipherKey, contextOf(position), plaintext),
    open: (position, sealed) => openEnvelope(cipherKey, contextOf(position), sealed),
  };
}
