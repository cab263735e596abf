import { isDeepStrictEqual } from 'node:util';
import type { ClaimScanResponseInit, FinishScanRequest, ScanOptions } from '../generated/catalog.js';
import { codedPartOf, uncoded } from '../platform/messages.js';
import { catalogError } from './error-codes.js';
import { releaseLease, renewLease, takeLease } from './lease.js';
import type { CatalogStore, ScanRecord } from './store/store.js';

export const KEPT_SCANS = 100;
/** A scan that keeps killing its scanner must not block the queue for ever. */
const MAX_ATTEMPTS = 10;
const PLAIN: ScanOptions = { full: false, dryRun: false, allowRemovals: false, showNewText: false };

async function addScan(
  { scans, counters }: CatalogStore,
  options: ScanOptions,
  id?: number,
): Promise<ScanRecord> {
  const scan: ScanRecord = {
    id: id ?? (await counters.add('scans', 1)),
    state: 'SCAN_STATE_QUEUED',
    options,
    queuedAt: Date.now(),
    startedAt: 0,
    finishedAt: 0,
    counts: null,
    problems: [],
    changes: [],
    ...uncoded(''),
    attempts: 0,
  };
  await scans.add(scan);
  return scan;
}

/** A scan that has not started yet will see all that a new one would, so the queue stays short. */
export async function queueScan(store: CatalogStore, asked: ScanOptions | null): Promise<number> {
  const options = { ...PLAIN, ...asked };
  const same = (await store.scans.unfinished()).find(
    (scan) => scan.state === 'SCAN_STATE_QUEUED' && isDeepStrictEqual({ ...scan.options }, options),
  );
  return (same ?? (await addScan(store, options))).id;
}

async function isDue({ scans }: CatalogStore, intervalSeconds: number): Promise<boolean> {
  const last = (await scans.latest(10)).find(({ options }) => !options?.dryRun);
  return !last || (last.finishedAt > 0 && Date.now() - last.finishedAt >= intervalSeconds * 1000);
}

export async function claimScan(
  store: CatalogStore,
  intervalSeconds: number,
): Promise<ClaimScanResponseInit> {
  const { scans, counters } = store;
  // Read first: if a scan starts or ends after this, the lease differs and taking it fails.
  const seen = await scans.lease();
  if (seen.expiresAt > Date.now()) return {};
  const [waiting] = await scans.unfinished();
  if (!waiting && !(intervalSeconds > 0 && (await isDue(store, intervalSeconds)))) return {};
  const id = waiting?.id ?? (await counters.add('scans', 1));
  const lease = await takeLease(scans, seen, id);
  if (lease === undefined) return {};

  const scan = waiting ?? (await addScan(store, PLAIN, id));
  if (scan.attempts >= MAX_ATTEMPTS) {
    const why = codedPartOf(catalogError('scan-interrupted', { count: MAX_ATTEMPTS }));
    await scans.update(id, { state: 'SCAN_STATE_FAILED', ...why, finishedAt: Date.now() });
    await releaseLease(scans, lease);
    return claimScan(store, 0);
  }
  const started = {
    state: 'SCAN_STATE_RUNNING',
    startedAt: Date.now(),
    attempts: scan.attempts + 1,
  } as const;
  await scans.update(id, started);
  return { scan: { ...scan, ...started }, lease, attempt: started.attempts };
}

export async function finishScan(
  { scans }: CatalogStore,
  { lease, ...report }: FinishScanRequest,
): Promise<void> {
  const id = await renewLease(scans, lease);
  await scans.update(id, { ...report, finishedAt: Date.now() });
  await releaseLease(scans, lease);
  await scans.trim(id - KEPT_SCANS);
}
