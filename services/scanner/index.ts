import type { Bus } from '../platform/bus/bus.js';
import { SCAN_JOBS } from '../platform/bus/subjects.js';
import type { Service } from '../platform/lifecycle.js';
import type { Log } from '../platform/log.js';
import { repeatOrWake } from '../platform/repeat.js';
import { currentRequestId, withRequestId } from '../platform/request-id.js';
import type { Peers } from '../platform/rpc/peers.js';
import { COLLECTIONS, SCANNER, SCANNING, TREE } from '../platform/rpc/contracts.js';
import { endpoint } from '../platform/rpc/endpoint.js';
import { isUnknownCall } from '../platform/rpc/status-names.js';
import type { ReadableStorage } from '../platform/storage/storage.js';
import { startAutomaticScans } from './automatic/automatic-scans.js';
import { createRules } from './naming/rules.js';
import { previewQueuer, renderQueuer } from './render-jobs.js';
import { runScan } from './run-scan.js';
import type { ScannerSettings } from './settings.js';

/** The bus only nudges. Asking the catalog this often is what makes sure that every scan is run. */
const POLL_MS = 1000;

export interface ScannerOptions {
  settings: ScannerSettings;
  photos: ReadableStorage;
  peers: Peers;
  bus: Bus;
  /** Folders that the gallery writes to. A change there is no reason to scan. */
  ownFolders?: readonly string[];
  log: Log;
}

/**
 * The first release lacks these two calls, and against it a scan would only use up its tries. Any other failure
 * is left for the scan to meet and report, since a scan that stays queued would hold up a restore.
 */
async function arePeersUpgraded(peers: Peers): Promise<boolean> {
  const calls = [peers.client(COLLECTIONS).ListCollections({}), peers.client(TREE).GetTree({})];
  const answers = await Promise.allSettled(calls);
  return !answers.some((answer) => answer.status === 'rejected' && isUnknownCall(answer.reason));
}

export function startScanner(options: ScannerOptions): Promise<Service> {
  const { settings, photos, peers, bus, ownFolders = [], log } = options;
  const rules = createRules(settings.GALLERY_PATTERNS, settings.GALLERY_IGNORES);
  const { origin } = photos;
  const followLinks = settings.GALLERY_FOLLOW_LINKS;
  const folder = origin.kind === 'folder' ? { path: origin.path, followLinks } : undefined;
  const scanning = peers.client(SCANNING);
  /** So that a scan's log lines carry the id of the request for it. */
  let asked: { scanId: number; requestId: string | undefined } | undefined;
  let upgraded = false;

  const queueRenders = renderQueuer(bus, peers);
  const automatic = startAutomaticScans({ settings, origin, ownFolders, rules, peers, log });
  const scans = repeatOrWake({ name: 'Looking for a scan', everyMs: POLL_MS, log }, async (signal) => {
    upgraded ||= await arePeersUpgraded(peers);
    if (!upgraded) return;
    await automatic.queueIfDue();
    const { scan, lease, attempt } = await scanning.ClaimScan({
      intervalSeconds: settings.GALLERY_SCAN_INTERVAL,
      knowsCollections: true,
    });
    if (!scan?.options) return;
    if (!scan.options.dryRun) automatic.noteScan();
    const claimed = { options: scan.options, lease, attempt };
    const around = {
      photos,
      folder,
      rules,
      legacyEncoding: settings.GALLERY_LEGACY_ENCODING,
      peers,
      onAlbumsAdded: previewQueuer(bus, log),
      log: log.child({ scan: scan.id }),
    };
    const requestId = asked?.scanId === scan.id ? asked.requestId : undefined;
    if (!(await withRequestId(requestId, () => runScan(claimed, around, signal)))) return;
    scans.wake();
    // The resizer finds waiting albums by itself too, only later.
    if (!claimed.options.dryRun)
      await queueRenders(signal).catch((err: unknown) => log.warn({ err }, 'no jobs for rendering'));
  });

  function nudge({ scanId }: { scanId: number }): Promise<void> {
    asked = { scanId, requestId: currentRequestId() };
    scans.wake();
    return Promise.resolve();
  }
  const stopWorking = bus.work(SCAN_JOBS, { concurrency: 1, run: nudge, giveUp: nudge });

  return Promise.resolve({
    endpoints: [
      endpoint(SCANNER, {
        async StartScan({ options }) {
          const { scanId } = await scanning.QueueScan({ options });
          bus
            .enqueue(SCAN_JOBS, { scanId })
            .catch((err: unknown) => log.warn({ err }, 'no job for the scan'));
          return { scanId };
        },
        ReportChangedFile() {
          automatic.noteMiss();
          return {};
        },
        GetStatus: () => ({
          hasPatterns: settings.GALLERY_PATTERNS.length > 0,
          warnings: automatic.warnings().map(({ message }) => message),
          codedWarnings: automatic.warnings(),
        }),
      }),
    ],
    // A scan reports a storage that is away. Being unready would only hide that report.
    ready: () => Promise.resolve(),
    async stop() {
      await Promise.all([stopWorking(), scans.stop(), automatic.stop()]);
    },
  });
}
