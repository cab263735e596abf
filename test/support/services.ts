import { createInProcessBus } from '../../services/platform/bus/in-process.js';
import { createLog } from '../../services/platform/log.js';
import { createPeers } from '../../services/platform/rpc/client.js';
import { startRpcServer } from '../../services/platform/rpc/server.js';
import { newToken } from '../../services/platform/secrets.js';

export const log = createLog({ GALLERY_LOG_LEVEL: process.env.TEST_LOG_LEVEL ?? 'silent' }, 'warn');

/** Runs real services inside the test's process, behind real gRPC: `await rig.add(startCatalog({ ...rig, database }))`. */
export async function startRig() {
  const security = { token: newToken() };
  const rpc = await startRpcServer('127.0.0.1', 0, security, log);
  const peers = createPeers(() => `127.0.0.1:${rpc.port}`, security);
  const bus = createInProcessBus(log);
  const services = [];
  return {
    log,
    bus,
    peers,
    internalToken: security.token,
    async add(starting) {
      const service = await starting;
      services.unshift(service);
      rpc.add(service.endpoints);
      return service;
    },
    async stop() {
      for (const service of services) await service.stop();
      peers.close();
      await rpc.stop(0);
      await bus.close();
    },
  };
}
