import { setMaxListeners } from 'node:events';
import type { ScanOptions, ScanState } from '../generated/catalog.js';
import { GalleryError, isKind } from '../platform/errors.js';
import type { Log } from '../platform/log.js';
import { type CodedMessage, codedPartOf } from '../platform/messages.js';
import { repeat } from '../platform/repeat.js';
import type { Peers } from '../platform/rpc/peers.js';
import { SCANNING } from '../platform/rpc/contracts.js';
import type { PhotoFolder } from '../platform/storage/blocking-reads.js';
import type { ReadableStorage } from '../platform/storage/storage.js';
import { AccessClient } from './access-client.js';
import { CatalogClient } from './catalog-client.js';
import { scanMessage } from './messages.js';
import { type Ending, recordScan } from './metrics.js';
import type { Rules } from './naming/rules.js';
import { ReaderThreads } from './read/reader-threads.js';
import { Report } from './report.js';
import { scan } from './scan.js';

const PROGRESS_MS = 500;
const SHORT = { deadlineMs: 3000 };
/** A service that is restarting is back by then. */
const TRIES_WHILE_UNAVAILABLE = 3;
const STATES: Record<Ending, ScanState> = {
  done: 'SCAN_STATE_DONE',
  held: 'SCAN_STATE_HELD',
  failed: 'SCAN_STATE_FAILED',
};

export interface Claimed {
  options: ScanOptions;
  lease: string;
  attempt: number;
}

export interface ScanDependencies {
  photos: ReadableStorage;
  /** Where `photos` is a folder, which threads can then open for themselves. */
  folder?: PhotoFolder;
  rules: Rules;
  legacyEncoding: string;
  peers: Peers;
  onAlbumsAdded?: (albumIds: readonly number[]) => void;
  log: Log;
}

/** Runs a claimed scan under its lease. Gives undefined where it was left for another try. */
export async function runScan(
  { options, lease, attempt }: Claimed,
  { peers, log, folder, ...dependencies }: ScanDependencies,
  stopping: AbortSignal,
): Promise<Ending | undefined> {
  const scanning = peers.client(SCANNING);
  const report = new Report();
  const startedAt = performance.now();
  const ended = new AbortController();
  const { signal } = ended;
  setMaxListeners(0, signal);
  const stop = (): void => ended.abort();
  stopping.addEventListener('abort', stop);
  if (stopping.aborted) stop();

  const stopRenewing = repeat({ name: "renewing the scan's lease", everyMs: PROGRESS_MS, log }, async () => {
    await scanning.ReportProgress({ lease, counts: report.totals }, SHORT).catch((error: unknown) => {
      if (!isKind(error, 'conflict')) throw error;
      stop();
    });
  });

  async function attemptScan(): Promise<[Ending, CodedMessage?] | undefined> {
    try {
      const catalog = new CatalogClient(peers, lease, signal);
      const access = new AccessClient(peers, signal);
      const threads = folder && new ReaderThreads(folder, signal);
      const held = await scan({ options, report, signal, catalog, access, threads, ...dependencies });
      if (held === undefined) return ['done'];
      return [options.dryRun ? 'done' : 'held', held];
    } catch (err) {
      if (signal.aborted || isKind(err, 'conflict')) return undefined;
      log.warn({ err, attempt }, 'scan failed');
      if (isKind(err, 'unavailable') && attempt < TRIES_WHILE_UNAVAILABLE) return undefined;
      return ['failed', err instanceof GalleryError ? codedPartOf(err) : scanMessage('scan-failed')];
    }
  }

  const outcome = await attemptScan();
  stop();
  stopping.removeEventListener('abort', stop);
  await stopRenewing();
  if (!outcome) {
    await scanning.ReleaseScan({ lease }, SHORT);
    return undefined;
  }
  const [state, message] = outcome;
  const { totals: counts, problems, changes } = report;
  await scanning.FinishScan({ lease, state: STATES[state], ...message, counts, problems, changes });
  recordScan(state, options.dryRun, counts, performance.now() - startedAt);
  log.info({ state, counts }, 'scan ended');
  return state;
}
