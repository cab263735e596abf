import { LRUCache } from 'lru-cache';
import { newToken } from '../platform/secrets.js';
import type { Archive } from './archive-bytes.js';

const TICKET_MS = 30_000;
/** About 100 MB. */
const HELD_ENTRIES = 200_000;

export interface Order extends Archive {
  client: string;
}

/** Archives that were laid out and not yet fetched. They stay in memory, so that no download needs the cache. */
export class Tickets {
  readonly #orders = new LRUCache<string, Order>({
    max: 1000,
    maxSize: HELD_ENTRIES,
    sizeCalculation: ({ layout }) => layout.entries.length,
    ttl: TICKET_MS,
    ttlAutopurge: true,
  });

  get waiting(): boolean {
    return this.#orders.size > 0;
  }

  issue(order: Order): string {
    const ticket = newToken();
    this.#orders.set(ticket, order);
    return ticket;
  }

  redeem(ticket: string): Order | undefined {
    const order = this.#orders.get(ticket);
    this.#orders.delete(ticket);
    return order;
  }
}
