import { once } from 'node:events';
import { type AddressInfo, createServer, type Server } from 'node:net';
import { StartError } from '../config/start-error';

/** Listens, or says which setting to change. */
export async function listen(server: Server, host: string, port: number): Promise<void> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'EADDRINUSE')
      throw new StartError(`Port ${port} is taken; stop what uses it, or set PORT to another.`);
    if (code === 'EACCES') throw new StartError(`This user may not listen on port ${port}; set PORT to 1024 or more.`);
    throw new StartError(`HOST must be an address of this machine, and ${host} is not (${code}).`);
  }
}

/** Checks that a port is free and returns it. Port 0 asks for any. */
export async function probePort(host: string, port: number): Promise<number> {
  const server = createServer((socket) => socket.destroy());
  await listen(server, host, port);
  const address = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return address.port;
}
