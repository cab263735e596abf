import { createHmac } from 'node:crypto';
import { Records } from './store/records.js';
import type { MailStore } from './store/store.js';

/** So many tries at once, and then one more after each pause. */
export interface Limit {
  name: string;
  tries: number;
  pauseMs: number;
}

/** Counts tries in the database, so that a limit holds over replicas and restarts. */
export class Limits {
  /** For each key, when it has all its tries back. */
  readonly #records: Records<number>;
  readonly #secret: string;

  constructor(store: MailStore, secret: string) {
    this.#records = new Records(store, 'limit');
    this.#secret = secret;
  }

  /** A refusal costs nothing, so the wait is never longer than one pause. */
  take({ name, tries, pauseMs }: Limit, who: string): Promise<boolean> {
    const key = createHmac('sha256', this.#secret).update(`limit ${name} ${who}`).digest('base64url');
    return this.#records.update(key, (restoredAt = 0) => {
      const now = Date.now();
      const next = Math.max(restoredAt, now) + pauseMs;
      return next - now <= tries * pauseMs ? next : undefined;
    });
  }

  sweep(): Promise<void> {
    return this.#records.removeWhere((restoredAt) => restoredAt < Date.now());
  }
}
