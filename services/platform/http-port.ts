import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { platformError } from './error-codes.js';
import { codeOf } from './errors.js';

/**
 * How long an idle connection stays open. A proxy in front must be the one to close it, or it may send a request
 * just as the connection ends. Caddy waits 120 s, and Traefik 90 s.
 */
export const KEEP_ALIVE_SECONDS = 135;

/** Listens and gives the port, or says in one sentence why not. `fix` names the flag or setting. */
export async function listen(server: Server, host: string, port: number, fix: string): Promise<number> {
  try {
    await new Promise<void>((resolve, reject) => server.once('error', reject).listen(port, host, resolve));
  } catch (cause) {
    if (codeOf(cause) === 'EADDRINUSE')
      throw platformError('port-in-use', { port, host, setting: fix, cause });
    if (codeOf(cause) === 'EACCES') throw platformError('port-forbidden', { port, setting: fix, cause });
    throw platformError('host-not-local', { host, cause });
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
