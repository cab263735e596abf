import { LRUCache } from 'lru-cache';

/** So many tries at once for each key, and then one more after each pause. Each replica counts its own. */
export class RateLimiter {
  readonly #tries: number;
  readonly #pauseMs: number;
  /** For each key, how long after `at` it has all its tries back. */
  readonly #debts = new LRUCache<string, { ms: number; at: number }>({ max: 20_000 });

  constructor(tries: number, pauseMs: number) {
    this.#tries = tries;
    this.#pauseMs = pauseMs;
  }

  /** A refusal costs nothing, so the wait is never longer than one pause. */
  take(key: string, now: number): boolean {
    const { ms, at } = this.#debts.get(key) ?? { ms: 0, at: now };
    // A clock that is set back must not use up tries.
    const debt = Math.max(0, ms - Math.max(0, now - at));
    const allowed = debt + this.#pauseMs <= this.#tries * this.#pauseMs;
    this.#debts.set(key, { ms: allowed ? debt + this.#pauseMs : debt, at: now });
    return allowed;
  }

  giveBack(key: string): void {
    const debt = this.#debts.get(key);
    if (debt) debt.ms -= this.#pauseMs;
  }
}
