import type { Bus } from '../platform/bus/bus.js';
import { CATALOG_CHANGED } from '../platform/bus/subjects.js';
import type { CounterStore } from './store/store.js';

/** The number by which gateways know that the catalog changed. They ask for it, and hear of it sooner by an event. */
export interface Revision {
  move(): Promise<void>;
  announce(): Promise<void>;
  moveAndAnnounce: () => Promise<void>;
}

export function createRevision(counters: CounterStore, bus: Bus): Revision {
  const publish = (revision: number): void => bus.publish(CATALOG_CHANGED, { revision });
  return {
    async move() {
      await counters.add('revision', 1);
    },
    announce: async () => publish(await counters.read('revision')),
    moveAndAnnounce: async () => publish(await counters.add('revision', 1)),
  };
}
