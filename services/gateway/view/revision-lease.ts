/** Under the promised second, to leave room for the request that relies on it. */
const LEASE_MS = 900;
const RENEW_AFTER_MS = 500;

/** Says whether the gateway may use its copies: only if their revisions were confirmed within the last second. */
export class RevisionLease {
  readonly #confirm: () => Promise<void>;
  readonly #now: () => number;
  /** When the last confirmation that succeeded was asked for, not when it came. */
  #confirmedAt = -Infinity;
  /** Counts the calls of `expire`. A confirmation covers those made before it was asked for. */
  #expiries = 0;
  #coveredExpiries = 0;
  #renewal: Promise<void> | undefined;

  /** `confirm` asks the services for their revisions, and brings the copies up to them. */
  constructor(confirm: () => Promise<void>, now: () => number = () => performance.now()) {
    this.#confirm = confirm;
    this.#now = now;
  }

  /** Resolves once the lease holds, and rejects if a service cannot be reached. */
  async hold(): Promise<void> {
    const now = this.#now();
    const expiries = this.#expiries;
    while (!this.#covers(now, expiries)) await this.#renew();
    this.#renewIfAgeing(now);
  }

  /** Whether `hold` would resolve with no wait. */
  holds(): boolean {
    const now = this.#now();
    if (!this.#covers(now, this.#expiries)) return false;
    this.#renewIfAgeing(now);
    return true;
  }

  /** Something has changed: the next request waits for a new confirmation. */
  expire(): void {
    this.#expiries += 1;
  }

  #covers(now: number, expiries: number): boolean {
    return this.#confirmedAt > now - LEASE_MS && this.#coveredExpiries >= expiries;
  }

  /** Renewing early spares a busy gallery the wait. If it fails, the lease runs out and `hold` says so. */
  #renewIfAgeing(now: number): void {
    if (!this.#renewal && now - this.#confirmedAt > RENEW_AFTER_MS) this.#renew().catch(() => undefined);
  }

  #renew(): Promise<void> {
    const askedAt = this.#now();
    const expiries = this.#expiries;
    return (this.#renewal ??= this.#confirm()
      .then(() => {
        this.#confirmedAt = askedAt;
        this.#coveredExpiries = expiries;
      })
      .finally(() => (this.#renewal = undefined)));
  }
}
