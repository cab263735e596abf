import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { openBus } from '../platform/bus/open.js';
import { bracketed } from '../platform/hosts.js';
import type { Log } from '../platform/log.js';
import type { Peers } from '../platform/rpc/peers.js';
import { SERVICE_NAMES, type ServiceName } from '../platform/rpc/contracts.js';
import { createInProcessPeers } from '../platform/rpc/in-process.js';
import { ownInternalToken } from './data-folder.js';
import { startOps } from './ops.js';
import type { AllSettings } from './settings.js';
import type { Started } from './shutdown.js';
import type { StandaloneSettings } from './standalone-places.js';
import { startService } from './wiring.js';

const LOOPBACK = '127.0.0.1';
/** Ctrl-C should feel immediate. */
const GRACE_MS = 1000;

/** Where this machine reaches a server that listens on `host`. */
export function localOrigin(host: string, port: number): string {
  const reachable = { '0.0.0.0': '127.0.0.1', '::': '::1' }[host] ?? host;
  return `http://${bracketed(reachable)}:${port}`;
}

/** Starts the services in this process, and gives the gateway's port. */
export async function startStandalone(
  settings: StandaloneSettings,
  apiTokens: readonly string[],
  started: Started,
  log: Log,
): Promise<{ port: number; peers: Peers }> {
  const internalToken = settings.GALLERY_INTERNAL_TOKEN ?? ownInternalToken(settings.GALLERY_DATA);
  const bus = await openBus(settings, log);
  started.add(() => bus.close());
  const peers = createInProcessPeers(log);
  started.add(() => peers.close());

  const dependencies = {
    log,
    bus,
    peers,
    internalToken,
    apiTokens,
    internalHost: LOOPBACK,
    graceMs: GRACE_MS,
  };
  const checks: (() => Promise<void>)[] = [];
  async function start(name: ServiceName, changed: Partial<AllSettings>): Promise<number> {
    const running = await startService(name, { ...dependencies, settings: { ...settings, ...changed } });
    started.add(() => running.stop());
    peers.add(running.endpoints);
    checks.push(() => running.ready());
    return running.port ?? 0;
  }

  // The gateway offers mail if it has an address for that service. Here it is never dialled.
  const mailAddress = settings.GALLERY_SMTP_URL && `${LOOPBACK}:0`;
  let port = 0;
  for (const name of SERVICE_NAMES) {
    const own = await start(name, { GALLERY_MAIL_ADDRESS: mailAddress });
    if (name === 'gateway') port = own;
  }
  if (mailAddress) {
    await start('mail', {
      GALLERY_URL: settings.GALLERY_URL ?? new URL(localOrigin(settings.GALLERY_HOST, port)),
    });
  } else if (existsSync(join(settings.GALLERY_DATA, 'mail.db'))) {
    const { noteMailOff } = await import('../mail/news/last-look.js');
    await noteMailOff({ kind: 'sqlite', folder: settings.GALLERY_DATA });
  }

  const ready = async (): Promise<void> => {
    for (const check of checks) await check();
  };
  await ready();
  if (settings.GALLERY_OPS_PORT)
    started.add(await startOps(settings.GALLERY_HOST, settings.GALLERY_OPS_PORT, ready));
  return { port, peers };
}
