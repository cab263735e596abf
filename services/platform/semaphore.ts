import { GalleryError } from './errors.js';

export interface SemaphoreLimits {
  total: number;
  /** Keeps one visitor from taking them all. */
  perClient: number;
}

/** Bounds how much of one kind of work is in hand, and refuses the rest at once. */
export class Semaphore {
  readonly #what: string;
  readonly #limits: SemaphoreLimits;
  readonly #byClient = new Map<string, number>();
  #taken = 0;

  /** `what` is a plural, for the refusal. */
  constructor(what: string, limits: SemaphoreLimits) {
    this.#what = what;
    this.#limits = limits;
  }

  /** Throws `rate-limited` or `busy` if this client would be refused now. */
  check(client: string): void {
    if ((this.#byClient.get(client) ?? 0) >= this.#limits.perClient) {
      throw new GalleryError('rate-limited', `Too many of your ${this.#what} are running.`);
    }
    if (this.#taken >= this.#limits.total)
      throw new GalleryError('busy', `Too many ${this.#what} are running.`);
  }

  async use<T>(client: string, work: () => Promise<T>): Promise<T> {
    this.check(client);
    this.#count(client, 1);
    try {
      return await work();
    } finally {
      this.#count(client, -1);
    }
  }

  #count(client: string, change: number): void {
    this.#taken += change;
    const own = (this.#byClient.get(client) ?? 0) + change;
    if (own > 0) this.#byClient.set(client, own);
    else this.#byClient.delete(client);
  }
}
