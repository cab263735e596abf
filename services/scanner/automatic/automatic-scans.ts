import type { Log } from '../../platform/log.js';
import type { CodedMessage } from '../../platform/messages.js';
import type { Peers } from '../../platform/rpc/peers.js';
import { CATALOG, CATALOG_TRANSFER, SCANNING } from '../../platform/rpc/contracts.js';
import type { StorageOrigin } from '../../platform/storage/storage.js';
import { isSkippedPath } from '../naming/litter.js';
import { READER_VERSION } from '../metadata/read-media.js';
import type { Rules } from '../naming/rules.js';
import { isWatching, type ScannerSettings } from '../settings.js';
import { mayStart, ScanSchedule } from './schedule.js';
import { startWatcher } from './watcher.js';

/** Enough to tell a run of held or failed scans that earns the longest rest. */
const SCANS_LOOKED_AT = 12;

export interface AutomaticScanOptions {
  settings: ScannerSettings;
  origin: StorageOrigin;
  ownFolders: readonly string[];
  rules: Rules;
  peers: Peers;
  log: Log;
}

export interface AutomaticScans {
  queueIfDue(): Promise<void>;
  /** Call it when any scan but a dry run begins. */
  noteScan(): void;
  noteMiss(): void;
  warnings(): CodedMessage[];
  stop(): Promise<void>;
}

/** The oldest photos stand for all: a scan that is cut short is taken up again, and so reaches the others. */
async function hasOutdatedReadings(peers: Peers): Promise<boolean> {
  const { photos } = await peers.client(CATALOG_TRANSFER).ExportPhotos({});
  return photos.some(({ missing, media }) => !missing && media && media.readerVersion < READER_VERSION);
}

/** The scans that GALLERY_WATCH stands for. Those of GALLERY_SCAN_INTERVAL are started by the catalog. */
export function startAutomaticScans({
  settings,
  origin,
  ownFolders,
  rules,
  peers,
  log,
}: AutomaticScanOptions): AutomaticScans {
  const watching = isWatching(settings);
  const schedule = new ScanSchedule(settings.GALLERY_SCAN_INTERVAL === undefined, performance.now());
  const watcher =
    watching && origin.kind === 'folder'
      ? startWatcher(
          {
            root: origin.path,
            followLinks: settings.GALLERY_FOLLOW_LINKS,
            ownFolders,
            isSkipped: isSkippedPath,
            isIgnored: (key) => rules.place(key) === 'ignored',
            onChange: () => schedule.noteChange(performance.now()),
          },
          log,
        )
      : undefined;

  let checkedForUpgrade = false;

  return {
    async queueIfDue() {
      if (watching && !checkedForUpgrade) {
        if (await hasOutdatedReadings(peers)) schedule.noteChange(performance.now());
        checkedForUpgrade = true;
      }
      const reason = watching && schedule.reason(performance.now());
      if (!reason) return;
      const { scans } = await peers.client(CATALOG).ListScans({ limit: SCANS_LOOKED_AT });
      const real = scans.filter(({ options }) => !options?.dryRun);
      if (!mayStart(real, reason, Date.now())) return;
      const { scanId } = await peers.client(SCANNING).QueueScan({});
      schedule.noteScan(performance.now(), reason);
      log.info({ scan: scanId, reason }, 'automatic scan queued');
    },
    noteScan: () => schedule.noteScan(performance.now()),
    noteMiss: () => schedule.noteMiss(),
    warnings: () => watcher?.warnings() ?? [],
    stop: async () => watcher?.stop(),
  };
}
