import { setTimeout as pause } from 'node:timers/promises';
import { Gauge } from 'prom-client';
import { openBus } from '../../platform/bus/open.js';
import { createLog } from '../../platform/log.js';
import { repeat } from '../../platform/repeat.js';
import { createPeers } from '../../platform/rpc/client.js';
import type { ServiceName } from '../../platform/rpc/contracts.js';
import { startRpcServer } from '../../platform/rpc/server.js';
import { rpcSecurity } from '../../platform/rpc/settings.js';
import { dataFolderOf, makeDataFolder } from '../data-folder.js';
import { cliError } from '../error-codes.js';
import { startOps } from '../ops.js';
import { addressSetting, readServiceSettings } from '../service-settings.js';
import { Started, stopRequested } from '../shutdown.js';
import { refuseMisplacedBackups } from '../standalone-places.js';
import { startService } from '../wiring.js';

const readiness = new Gauge({ name: 'vitrine_ready', help: '1 while the service can do its work, else 0.' });

/** `vitrine service NAME`: one service, which reaches the others over the network. */
export async function service(name: ServiceName): Promise<void> {
  const settings = readServiceSettings(name);
  const { GALLERY_HOST: host, GALLERY_INTERNAL_TOKEN: internalToken, GALLERY_API_TOKEN: apiToken } = settings;
  if (!internalToken) throw cliError('internal-token-not-set');
  if (['catalog', 'access', 'mail'].includes(name) && !settings.GALLERY_MONGODB_URL)
    makeDataFolder(dataFolderOf(settings));
  refuseMisplacedBackups(settings);
  const log = createLog(settings, 'info');
  const security = rpcSecurity(settings, internalToken);
  const graceMs = settings.GALLERY_SHUTDOWN_GRACE * 1000;
  const stopping = stopRequested();
  const started = new Started();

  try {
    const bus = await openBus(settings, log);
    started.add(() => bus.close());
    const peers = createPeers((peer) => {
      const address = peer === 'gateway' ? undefined : settings[addressSetting(peer)];
      if (!address) throw new Error(`The ${name} service has no address for ${peer}`);
      return address;
    }, security);
    started.add(() => peers.close());
    const apiTokens = apiToken ? [apiToken] : [];
    const running = await startService(name, {
      settings,
      log,
      bus,
      peers,
      internalToken,
      apiTokens,
      internalHost: host,
      graceMs,
    });
    started.add(() => running.stop());
    const rpc = await startRpcServer(
      host,
      settings.GALLERY_GRPC_PORT,
      security,
      log.child({ service: name }),
    );
    rpc.add(running.endpoints);
    started.add(() => rpc.stop(graceMs));

    let leaving = false;
    const ready = async (): Promise<void> => {
      if (leaving) throw cliError('service-stopping');
      await running.ready();
    };
    if (settings.GALLERY_OPS_PORT) started.add(await startOps(host, settings.GALLERY_OPS_PORT, ready));
    let serving: boolean | undefined;
    const report = (now: boolean, err?: unknown): void => {
      if (now !== serving)
        log[now || leaving ? 'info' : 'warn']({ service: name, err }, now ? 'ready' : 'not ready');
      serving = now;
      rpc.setServing(now);
      readiness.set(Number(now));
    };
    const watch = (): Promise<void> =>
      ready().then(
        () => report(true),
        (error: unknown) => report(false, error),
      );
    started.add(repeat({ name: 'The readiness check', everyMs: 2000, log }, watch));

    await stopping;
    leaving = true;
    report(false);
    await pause(settings.GALLERY_SHUTDOWN_DELAY * 1000);
  } finally {
    await started.stop();
  }
}
