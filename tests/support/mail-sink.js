import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { SMTPServer } from 'smtp-server';

/**
 * A real SMTP server on this machine, which keeps each message as a file in a folder named after its recipient.
 * @param {string} folder
 * @param {{ port?: number } & Record<string, unknown>} [options] The rest goes to `SMTPServer`.
 */
export async function startMailSink(folder, { port = 0, ...options } = {}) {
  const server = new SMTPServer({
    authOptional: true,
    disabledCommands: ['STARTTLS'],
    allowInsecureAuth: true,
    disableReverseLookup: true,
    closeTimeout: 100,
    async onData(stream, { envelope }, done) {
      const message = await buffer(stream);
      for (const { address } of envelope.rcptTo) {
        const box = join(folder, encodeURIComponent(address));
        const file = join(box, `${Date.now()}-${randomUUID()}`);
        mkdirSync(box, { recursive: true });
        writeFileSync(file, message);
        renameSync(file, `${file}.eml`);
      }
      done();
    },
    ...options,
  });
  server.on('error', () => {});
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return {
    env: { SMTP_HOST: '127.0.0.1', SMTP_PORT: String(server.server.address().port) },
    close: () => new Promise((closed) => server.close(closed)),
  };
}
