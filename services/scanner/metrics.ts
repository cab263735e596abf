import { Counter, Gauge, Histogram } from 'prom-client';
import type { ScanCounts } from '../generated/catalog.js';

const STATES = ['done', 'held', 'failed'] as const;
export type Ending = (typeof STATES)[number];

const scans = new Counter({
  name: 'vitrine_scans_total',
  help: 'Scans that ended, by state.',
  labelNames: ['state'],
});
// A series that starts at 0 lets an alert see its first increase.
for (const state of STATES) scans.inc({ state }, 0);
const seconds = new Histogram({
  name: 'vitrine_scan_seconds',
  help: 'How long scans took.',
  buckets: [1, 5, 30, 120, 600, 3600],
});
const filesRead = new Counter({
  name: 'vitrine_scan_files_read_total',
  help: 'Files whose headers scans read.',
});
const problems = new Gauge({
  name: 'vitrine_scan_problems',
  help: "The problems in this scanner's last report.",
});
const lastSuccess = new Gauge({
  name: 'vitrine_scan_last_success_timestamp_seconds',
  help: 'When this scanner last completed a scan that was no dry run.',
});

export function recordScan(state: Ending, dryRun: boolean, counts: ScanCounts, durationMs: number): void {
  scans.inc({ state });
  seconds.observe(durationMs / 1000);
  filesRead.inc(counts.filesRead);
  problems.set(counts.problems);
  if (state === 'done' && !dryRun) lastSuccess.setToCurrentTime();
}
