import { Gauge } from 'prom-client';
import type { Log } from '../log.js';
import type { SettingsOf } from '../settings/setting.js';
import type { Bus } from './bus.js';
import { createInProcessBus } from './in-process.js';
import { natsSettings } from './nats/settings.js';
import { PREVIEW_JOBS, type Queue, RENDER_JOBS, SCAN_JOBS } from './subjects.js';

export const busSettings = natsSettings;

let measured: Bus | undefined;

new Gauge({
  name: 'vitrine_queue_depth',
  help: 'Jobs that wait or run, by queue. Absent while the bus cannot be reached.',
  labelNames: ['queue'],
  async collect() {
    this.reset();
    const queues: Queue<unknown>[] = [SCAN_JOBS, PREVIEW_JOBS, RENDER_JOBS];
    await Promise.allSettled(
      queues.map(async (queue) => measured && this.set({ queue: queue.name }, await measured.depth(queue))),
    );
  },
});

/** Opens the process's bus. It does not wait for NATS. */
export async function openBus(settings: SettingsOf<typeof busSettings>, log: Log): Promise<Bus> {
  const {
    GALLERY_NATS_URL: address,
    GALLERY_NATS_PREFIX: prefix,
    GALLERY_NATS_REPLICAS: replicas,
  } = settings;
  if (!address) return (measured = createInProcessBus(log));
  const { createNatsBus } = await import('./nats/bus.js');
  return (measured = createNatsBus({ address, prefix, replicas }, log));
}
