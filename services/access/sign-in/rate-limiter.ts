import { isIPv6 } from 'node:net';
import { LRUCache } from 'lru-cache';

/** One household or phone has a whole /64 of IPv6, so that counts as one address. */
export function networkOf(address: string): string {
  const [bare = ''] = address.split('%');
  if (!isIPv6(bare)) return address.slice(0, 64);
  if (bare.includes('.')) return bare.slice(bare.lastIndexOf(':') + 1);
  const [head = [], tail = []] = bare.split('::').map((part) => part.split(':').filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill('0'), ...tail];
  return groups
    .slice(0, 4)
    .map((group) => parseInt(group, 16).toString(16))
    .join(':');
}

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
