// The scan that `vitrine serve` starts with. It asks its own services, since loading an HTTP client for the API
// would hold up that very scan.
import type { ScanState } from '../generated/catalog.js';
import type { Peers } from '../platform/rpc/peers.js';
import { CATALOG, SCANNER } from '../platform/rpc/contracts.js';
import { untilScanEnds } from './follow-scan.js';
import { type ScanAnswer, summaryLine } from './scan-report.js';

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
  const report = await untilScanEnds(async () => {
    const { scan } = await peers.client(CATALOG).GetScan({ id });
    const state = (scan && ENDINGS[scan.state]) ?? 'running';
    return { state, message: scan?.message, counts: { ...scan?.counts }, problems: scan?.problems ?? [] };
  });
  const needsLook = report.state !== 'done' || report.problems.length > 0;
  return summaryLine(report) + (needsLook ? ` The report is at ${adminUrl}` : '');
}
