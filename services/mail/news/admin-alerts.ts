// What an admin should look at: what has begun to wait for review, and a scan that was held or failed.
import type { Review } from '../../generated/access.js';
import type { Scan } from '../../generated/catalog.js';

/** How far an admin has been told. */
export interface AlertMarks {
  /** The time of the newest review. */
  reviewAt: number;
  scanId: number;
}

export interface Alerts {
  /** How many photos, albums and collections have begun to wait. */
  waiting: number;
  scan?: Scan;
  /** The marks once this is told. */
  marks: AlertMarks;
}

const isOver = ({ state }: Scan): boolean => state !== 'SCAN_STATE_QUEUED' && state !== 'SCAN_STATE_RUNNING';

/**
 * The last scan, if it went wrong in a way that has not been told. Scans start by themselves, and a disk
 * that stays unplugged must not bring a mail for each.
 */
function untoldFault(scans: readonly Scan[], toldId: number): Scan | undefined {
  const [last] = scans;
  if (!last || last.state === 'SCAN_STATE_DONE') return undefined;
  for (const { id, state, code } of scans) {
    if (state !== last.state || code !== last.code) break;
    if (id <= toldId) return undefined;
  }
  return last;
}

/** `scans` come newest first. */
export function newAlerts(reviews: readonly Review[], scans: readonly Scan[], told: AlertMarks): Alerts {
  const fresh = reviews.filter(({ createdAt }) => createdAt > told.reviewAt);
  const ended = scans.filter((scan) => isOver(scan) && !scan.options?.dryRun);
  return {
    waiting: fresh.reduce(
      (sum, { photoIds, albumIds, collectionIds }) =>
        sum + photoIds.length + albumIds.length + collectionIds.length,
      0,
    ),
    scan: untoldFault(ended, told.scanId),
    marks: {
      reviewAt: fresh.reduce((newest, { createdAt }) => Math.max(newest, createdAt), told.reviewAt),
      scanId: ended[0]?.id ?? told.scanId,
    },
  };
}
