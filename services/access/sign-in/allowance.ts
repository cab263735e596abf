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
export class Allowance {
  readonly #tries: number;
  readonly #pauseMs: number;
  /** When each key has all its tries back. */
  readonly #fullAt = new LRUCache<string, number>({ max: 20_000 });

  constructor(tries: number, pauseMs: number) {
    this.#tries = tries;
    this.#pauseMs = pauseMs;
  }

  /** A refusal costs nothing, so the wait is never longer than one pause. */
  take(key: string, now: number): boolean {
    const fullAt = Math.max(this.#fullAt.get(key) ?? 0, now) + this.#pauseMs;
    if (fullAt - now > this.#tries * this.#pauseMs) return false;
    this.#fullAt.set(key, fullAt);
    return true;
  }

  giveBack(key: string): void {
    this.#fullAt.set(key, (this.#fullAt.get(key) ?? 0) - this.#pauseMs);
  }
}
