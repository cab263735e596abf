import { once } from 'node:events';
import { connect } from 'node:net';
import { z } from 'zod';
import { isKind } from '../../platform/errors.js';
import { createPeers } from '../../platform/rpc/client.js';
import type { Peers } from '../../platform/rpc/peers.js';
import { ACCESS, CATALOG, RESIZER, SCANNER, type ServiceName } from '../../platform/rpc/contracts.js';
import { rpcSecurity } from '../../platform/rpc/settings.js';
import { connectToGallery } from '../api-client.js';
import { addressSetting, SERVICE_NEEDS } from '../service-settings.js';
import type { AllSettings } from '../settings.js';
import { localOrigin } from '../standalone.js';
import type { Check } from './check.js';

/** Export and mail have no such call, so their ports are only knocked at. */
const HARMLESS_CALLS: Record<string, ((peers: Peers) => Promise<unknown>) | undefined> = {
  catalog: (peers) => peers.client(CATALOG).GetRevision({}),
  access: (peers) => peers.client(ACCESS).GetRevision({}),
  scanner: (peers) => peers.client(SCANNER).GetStatus({}),
  resizer: (peers) => peers.client(RESIZER).GetStatus({}),
};

const backupsAnswer = z.object({ problem: z.object({ message: z.string() }).nullable() });

async function knock(address: string): Promise<void> {
  const [, host, port] = /^(?:dns:\/\/\/)?\[?([^,]*?)\]?:(\d+)(?:,|$)/.exec(address) ?? [];
  const socket = connect(Number(port), host);
  await once(socket, 'connect').finally(() => socket.destroy());
}

/** A check for each service that `caller` calls. A network policy may keep it from the others. */
export function* peerChecks(settings: AllSettings, caller: ServiceName): Generator<Check> {
  const { calls, mayCall = [] } = SERVICE_NEEDS[caller];
  for (const service of [...calls, ...mayCall]) {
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
}

/** Whether the service beside the doctor is ready, if it has a port that tells. */
export function* readinessChecks(settings: AllSettings, service: ServiceName): Generator<Check> {
  const { GALLERY_HOST: host, GALLERY_OPS_PORT: port } = settings;
  if (!port) return;
  yield {
    name: `This ${service} service`,
    fix: 'Its log says what it waits for.',
    async run() {
      const response = await fetch(`${localOrigin(host, port)}/readyz`);
      if (!response.ok) throw new Error((await response.text()).trim());
    },
  };
}

/** The gallery as a whole. `optional` is for where it may not have been started yet. */
export function* galleryChecks(data: string | undefined, optional: boolean): Generator<Check> {
  let asking: Promise<unknown> | undefined;
  const answers = async (): Promise<unknown> =>
    (asking ??= connectToGallery(data).fetch('/users?pageSize=1'));
  yield { name: 'The running gallery', optional, run: answers };
  yield {
    name: 'Its automatic backups',
    onlyIfFaulty: true,
    async run() {
      // The check above has told of a gallery that does not answer.
      if (!(await answers().catch(() => undefined))) return;
      const status = await connectToGallery(data)
        .json('GET', '/backups', backupsAnswer)
        .catch((error: unknown) => {
          // An earlier release has no such call.
          if (!isKind(error, 'not-found')) throw error;
        });
      if (status?.problem) throw new Error(status.problem.message);
    },
  };
}
