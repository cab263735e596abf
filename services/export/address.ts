import type { AddressInfo } from 'node:net';
import { networkInterfaces } from 'node:os';
import { bracketed } from '../platform/hosts.js';

function firstOutsideAddress(): string {
  const usable = Object.values(networkInterfaces())
    .flatMap((addresses) => addresses ?? [])
    .filter(({ internal, address }) => !internal && !/^(fe80:|169\.254\.)/.test(address));
  return (usable.find(({ family }) => family === 'IPv4') ?? usable[0])?.address ?? '127.0.0.1';
}

/** Where others reach this replica. Always an IP address, so that nginx has no name to look up. */
export function originOf({ address, port }: AddressInfo, advertised: string | undefined): string {
  const host = advertised ?? (address === '0.0.0.0' || address === '::' ? firstOutsideAddress() : address);
  return `http://${bracketed(host)}:${port}`;
}
