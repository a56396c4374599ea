import { transferHandlers, type TransferHandler } from 'comlink';

// Comlink passes on an error's message and drops its code, which the screens go by.
const original = transferHandlers.get('throw') as TransferHandler<{ value: unknown }, unknown>;

transferHandlers.set('throw', {
  canHandle: original.canHandle,
  serialize: ({ value }: { value: unknown }) => {
    const { message, code } = value as { message?: string; code?: unknown };
    const known = typeof code === 'string';
    return [{ code: known ? code : 'internal', message: known ? message : `Something went wrong (${message}).` }, []];
  },
  deserialize: ({ code, message }: { code: string; message: string }) => {
    throw Object.assign(new Error(message), { code });
  },
} as TransferHandler<{ value: unknown }, unknown>);
