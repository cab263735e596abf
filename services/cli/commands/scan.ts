import { connectToGallery } from '../api-client.js';
import { followScan, startScan } from '../follow-scan.js';
import { progressLine, reportLines } from '../scan-report.js';

const CLEAR_LINE = '\r\x1b[K';
/** How often progress is written when it goes to a file, where each line stays. */
const LOGGED_EVERY_MS = 5000;

export interface ScanFlags {
  data?: string;
  full?: boolean;
  dryRun?: boolean;
  allowRemovals?: boolean;
  showNewText?: boolean;
  verbose?: boolean;
}

/** `vitrine scan`. Progress goes to standard error and the report to standard output. */
export async function scan({ data, verbose, ...options }: ScanFlags): Promise<void> {
  const api = connectToGallery(data);
  const id = await startScan(api, options);
  console.error(`Scan ${id} has started.`);
  let loggedAt = 0;
  const result = await followScan(api, id, (progress) => {
    if (process.stderr.isTTY) return void process.stderr.write(CLEAR_LINE + progressLine(progress));
    if (Date.now() - loggedAt < LOGGED_EVERY_MS) return;
    loggedAt = Date.now();
    console.error(progressLine(progress));
  });
  if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE);
  console.log(reportLines(result, { verbose, dryRun: options.dryRun }).join('\n'));
  if (result.state !== 'done') process.exitCode = 1;
}
