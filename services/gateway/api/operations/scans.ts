import { z } from 'zod';
import type { Scan, ScanState } from '../../../generated/catalog.js';
import { codedPartOf } from '../../../platform/messages.js';
import { SCANNER } from '../../../platform/rpc/contracts.js';
import { gatewayError } from '../../error-codes.js';
import { gatewayMessage } from '../../messages.js';
import { found } from '../context.js';
import { coded, count, id, idInPath, moment, momentOrNull, pageOf, paging } from '../fields.js';
import { operation } from '../operation.js';
import { warningFields, warningsOf } from '../warnings.js';

/** As many as the catalog lists. */
const LISTED_SCANS = 100;

const options = z.object({
  full: z.boolean().default(false).describe('Read every file again, changed or not.'),
  dryRun: z.boolean().default(false).describe('Report, and change nothing.'),
  allowRemovals: z.boolean().default(false).describe('For admins: go ahead where the scan would be held.'),
  showNewText: z.boolean().default(false).describe('For admins: show the text that an upgrade withheld.'),
});

const tally = count.default(0);
const counts = z.object({
  filesListed: tally,
  filesToRead: tally,
  filesRead: tally,
  albumsAdded: tally,
  albumsMoved: tally,
  albumsMissing: tally,
  albumsRestored: tally,
  photosAdded: tally,
  photosChanged: tally,
  photosMoved: tally,
  photosMissing: tally,
  photosRestored: tally,
  photosUnchanged: tally,
  photosHeld: tally.describe('Those that it put on the review list.'),
  problems: tally,
});

const summary = options.extend({
  id,
  state: z.enum(['queued', 'running', 'done', 'held', 'failed']),
  message: z.string().describe('Why it failed or was held.'),
  ...coded,
  queuedAt: moment.nullable(),
  startedAt: moment.nullable(),
  finishedAt: moment.nullable(),
  counts,
});
const notes = z
  .array(z.object({ path: z.string(), message: z.string(), ...coded }))
  .describe('The first 1,000.');
const report = summary.extend({ problems: notes, changes: notes });

export type ScanSummary = z.infer<typeof summary>;
export type ScanReport = z.infer<typeof report>;

const STATES: Record<ScanState, ScanSummary['state']> = {
  SCAN_STATE_UNSPECIFIED: 'queued',
  SCAN_STATE_QUEUED: 'queued',
  SCAN_STATE_RUNNING: 'running',
  SCAN_STATE_DONE: 'done',
  SCAN_STATE_HELD: 'held',
  SCAN_STATE_FAILED: 'failed',
};

function summarise(scan: Scan): ScanSummary {
  return {
    id: scan.id,
    state: STATES[scan.state],
    ...codedPartOf(scan),
    ...options.parse(scan.options ?? {}),
    queuedAt: momentOrNull(scan.queuedAt),
    startedAt: momentOrNull(scan.startedAt),
    finishedAt: momentOrNull(scan.finishedAt),
    counts: counts.parse(scan.counts ?? {}),
  };
}

export const startScan = operation({
  method: 'POST',
  path: '/scans',
  permission: 'scan',
  summary: 'Start a scan. It queues behind one that is running',
  body: options.shape,
  status: 202,
  answer: z.object({ id }),
  async run({ peers, view }, chosen) {
    if (chosen.allowRemovals && !view.can('admin')) {
      throw gatewayError('removals-need-admin');
    }
    if (chosen.showNewText && !view.can('admin')) {
      throw gatewayError('new-text-needs-admin');
    }
    return { id: (await peers.client(SCANNER).StartScan({ options: chosen })).scanId };
  },
});

export const getScanner = operation({
  method: 'GET',
  path: '/scanner',
  permission: 'admin',
  summary: 'What keeps scans from starting by themselves, such as a folder that cannot be watched',
  answer: z.object(warningFields),
  run: ({ peers }) => warningsOf(peers.client(SCANNER), gatewayMessage('scanner-silent')),
});

export const listScans = operation({
  method: 'GET',
  path: '/scans',
  permission: 'scan',
  summary: `The latest ${LISTED_SCANS} scans, newest first`,
  query: paging,
  answer: z.object({ scans: z.array(summary), total: count }),
  async run({ catalog }, query) {
    const { scans } = await catalog.ListScans({ limit: LISTED_SCANS });
    return { scans: pageOf(scans, query).map(summarise), total: scans.length };
  },
});

export const getScan = operation({
  method: 'GET',
  path: '/scans/{id}',
  permission: 'scan',
  summary: "A scan's progress and report",
  params: idInPath,
  answer: report,
  async run({ catalog }, params) {
    const scan = found((await catalog.GetScan(params)).scan);
    return { ...summarise(scan), problems: scan.problems, changes: scan.changes };
  },
});
