import { platformError } from './error-codes.js';

type Work = 'downloads' | 'renders';

export interface SemaphoreLimits {
  total: number;
  /** Keeps one visitor from taking them all. */
  perClient: number;
}

/** Bounds how much of one kind of work is in hand, and refuses the rest at once. */
export class Semaphore {
  readonly #what: Work;
  readonly #limits: SemaphoreLimits;
  readonly #byClient = new Map<string, number>();
  #taken = 0;

  /** `what` chooses the refusal's code. */
  constructor(what: Work, limits: SemaphoreLimits) {
    this.#what = what;
    this.#limits = limits;
  }

  /** Throws `rate-limited` or `busy` if this client would be refused now. */
  check(client: string): void {
    if ((this.#byClient.get(client) ?? 0) >= this.#limits.perClient) {
      throw platformError(`too-many-own-${this.#what}`);
    }
    if (this.#taken >= this.#limits.total) throw platformError(`too-many-${this.#what}`);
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
