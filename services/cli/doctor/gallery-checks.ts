import { once } from 'node:events';
import { connect } from 'node:net';
import { createPeers, type Peers } from '../../platform/rpc/client.js';
import { ACCESS, CATALOG, RESIZER, SCANNER } from '../../platform/rpc/contracts.js';
import { rpcSecurity } from '../../platform/rpc/settings.js';
import { connectToGallery } from '../api-client.js';
import { addressSetting, SERVICE_NEEDS } from '../service-settings.js';
import type { AllSettings } from '../settings.js';
import type { Check } from './check.js';

/** Export has no such call, so its port is only knocked at. */
const HARMLESS_CALLS: Record<string, ((peers: Peers) => Promise<unknown>) | undefined> = {
  catalog: (peers) => peers.client(CATALOG).GetRevision({}),
  access: (peers) => peers.client(ACCESS).GetRevision({}),
  scanner: (peers) => peers.client(SCANNER).GetStatus({}),
  resizer: (peers) => peers.client(RESIZER).GetStatus({}),
};

async function knock(address: string): Promise<void> {
  const [, host, port] = /^(?:dns:\/\/\/)?\[?([^,]*?)\]?:(\d+)(?:,|$)/.exec(address) ?? [];
  const socket = connect(Number(port), host);
  await once(socket, 'connect').finally(() => socket.destroy());
}

/** A check for each service that the settings name, and one for the gallery as a whole. */
export function* galleryChecks(settings: AllSettings, data: string | undefined): Generator<Check> {
  for (const service of SERVICE_NEEDS.gateway.calls) {
    const address = settings[addressSetting(service)];
    if (!address) continue;
    yield {
      name: `The ${service} service at ${address}`,
      fix: `Check that it runs, ${addressSetting(service)} and GALLERY_INTERNAL_TOKEN.`,
      async run() {
        const peers = createPeers(
          () => address,
          rpcSecurity(settings, settings.GALLERY_INTERNAL_TOKEN ?? ''),
        );
        await (HARMLESS_CALLS[service]?.(peers) ?? knock(address)).finally(() => peers.close());
      },
    };
  }
  yield {
    name: 'The running gallery',
    optional: true,
    run: async () => connectToGallery(data).fetch('/users?pageSize=1'),
  };
}
