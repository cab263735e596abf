// The scan that `vitrine serve` starts with. It asks its own services, since loading an HTTP client for the API
// would hold up that very scan.
import { setTimeout as pause } from 'node:timers/promises';
import type { ScanState } from '../generated/catalog.js';
import type { Peers } from '../platform/rpc/peers.js';
import { CATALOG, SCANNER } from '../platform/rpc/contracts.js';
import { isKind } from '../platform/errors.js';
import { type ScanAnswer, summaryLine } from './scan-report.js';

const LOOK_EVERY_MS = 250;
const ENDINGS: Partial<Record<ScanState, ScanAnswer['state']>> = {
  SCAN_STATE_DONE: 'done',
  SCAN_STATE_HELD: 'held',
  SCAN_STATE_FAILED: 'failed',
};

export async function startOwnScan(peers: Peers): Promise<number> {
  return (await peers.client(SCANNER).StartScan({ options: {} })).scanId;
}

/** Gives the line that sums a scan up, once it has ended. */
export async function outcomeOfScan(peers: Peers, id: number, adminUrl: string): Promise<string> {
  for (;;) {
    await pause(LOOK_EVERY_MS);
    const answer = await peers
      .client(CATALOG)
      .GetScan({ id })
      .catch((error: unknown) => {
        if (!isKind(error, 'unavailable')) throw error;
      });
    const scan = answer?.scan;
    const state = scan && ENDINGS[scan.state];
    if (!state) continue;
    const line = summaryLine({ state, message: scan.message, counts: { ...scan.counts } });
    return state !== 'done' || scan.problems.length > 0 ? `${line} The report is at ${adminUrl}` : line;
  }
}
