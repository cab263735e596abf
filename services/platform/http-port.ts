import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { codeOf, GalleryError } from './errors.js';

/** Listens and gives the port, or says in one sentence why not. `fix` names the flag or setting. */
export async function listen(server: Server, host: string, port: number, fix: string): Promise<number> {
  try {
    await new Promise<void>((resolve, reject) => server.once('error', reject).listen(port, host, resolve));
  } catch (cause) {
    const why: Record<string, string> = {
      EADDRINUSE: `Port ${port} on ${host} is already in use: stop what uses it, or choose another with ${fix}.`,
      EACCES: `This user may not listen on port ${port}: choose another with ${fix}.`,
    };
    const message = why[String(codeOf(cause))] ?? `${host} is not an address of this machine to listen on.`;
    throw new GalleryError('unavailable', message, { cause });
  }
  return (server.address() as AddressInfo).port;
}

/** Takes no more requests, lets those in hand finish, and cuts what is left after `graceMs`. */
export async function drain(server: Server, graceMs: number): Promise<void> {
  const sweep = setInterval(() => server.closeIdleConnections(), 50);
  const cut = setTimeout(() => server.closeAllConnections(), graceMs);
  await new Promise((resolve) => server.close(resolve));
  clearInterval(sweep);
  clearTimeout(cut);
}
