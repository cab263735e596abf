import type { Scan } from '../../generated/catalog.js';

const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;

/** A folder must be left alone for this long before it is scanned. */
const QUIET_MS = 3000;
/** A sync that never goes quiet is scanned after this long all the same. */
const LONGEST_WAIT_MS = 2 * MINUTE_MS;
const PERIOD_MS = HOUR_MS;
/** How often the catalog is asked whether the periodic scan is due. */
const PERIOD_CHECK_MS = 30_000;
const MISS_GAP_MS = { first: MINUTE_MS, longest: HOUR_MS };

export type ScanReason = 'change' | 'miss' | 'period';
export type PastScan = Pick<Scan, 'state' | 'startedAt' | 'finishedAt'>;

/** How long after the last scan an automatic one may start. `scans` have ended, and are newest first. */
function restAfter(scans: readonly PastScan[], reason: ScanReason): number {
  const [last] = scans;
  const done = scans.findIndex(({ state }) => state === 'SCAN_STATE_DONE');
  // A scan that is held or fails will mostly do so again, and must not push other reports off the list.
  const unsuccessful = done < 0 ? scans.length : done;
  if (reason === 'period') return Math.min(24 * HOUR_MS, PERIOD_MS * 2 ** unsuccessful);
  if (unsuccessful > 0) return Math.min(6 * HOUR_MS, 5000 * 4 ** (unsuccessful - 1));
  // So that a large library that keeps changing is not scanned without a break.
  return last ? Math.min(MINUTE_MS, last.finishedAt - last.startedAt) : 0;
}

/** Whether the latest scans, newest first and without dry runs, leave room for an automatic one. */
export function mayStart(scans: readonly PastScan[], reason: ScanReason, wallClock: number): boolean {
  if (scans.some(({ finishedAt }) => finishedAt === 0)) return false;
  const [last] = scans;
  // The difference is negative after the clock was set back, which must not stop all scans.
  return !last || Math.abs(wallClock - last.finishedAt) >= restAfter(scans, reason);
}

/** Collects the reasons for a scan that nobody asked for. Times are from a clock that only goes forward. */
export class ScanSchedule {
  #change: { first: number; last: number } | undefined;
  #missed = false;
  #missScan = { at: -Infinity, gapMs: 0 };
  #nextPeriodCheck: number;

  constructor(periodic: boolean, now: number) {
    this.#nextPeriodCheck = periodic ? now + PERIOD_CHECK_MS : Infinity;
  }

  noteChange(now: number): void {
    this.#change = { first: this.#change?.first ?? now, last: now };
  }

  /** A visitor asked for a file that is gone, or is not the scanned one. */
  noteMiss(): void {
    this.#missed = true;
  }

  /** Why a scan is wanted now, if `mayStart` agrees. */
  reason(now: number): ScanReason | undefined {
    if (this.#change) {
      const { first, last } = this.#change;
      return now - last >= QUIET_MS || now - first >= LONGEST_WAIT_MS ? 'change' : undefined;
    }
    if (this.#missed && now - this.#missScan.at >= this.#missScan.gapMs) return 'miss';
    if (now < this.#nextPeriodCheck) return undefined;
    this.#nextPeriodCheck = now + PERIOD_CHECK_MS;
    return 'period';
  }

  /** A scan that has yet to list the photos will see all that was noted so far, whoever asked for it. */
  noteScan(now: number, reason?: ScanReason): void {
    this.#change = undefined;
    this.#missed = false;
    if (reason !== 'miss') return;
    // Misses that go on are ones that no scan mends, so a visitor who repeats them gets ever fewer scans.
    const { at, gapMs } = this.#missScan;
    const goesOn = now - at < 2 * gapMs;
    this.#missScan = {
      at: now,
      gapMs: goesOn ? Math.min(MISS_GAP_MS.longest, 2 * gapMs) : MISS_GAP_MS.first,
    };
  }
}
