import type { GalleryError } from '../../platform/errors.js';
import { SCANNER } from '../../platform/rpc/contracts.js';
import { gatewayError } from '../error-codes.js';
import type { Parts } from '../parts.js';

/** A page of thumbnails misses many times at once. */
const REPORT_GAP_MS = 1000;

/** Gives what tells the scanner that an original is gone or changed. The scanner limits the scans that follow. */
export function changedFileReporter({ peers, log }: Pick<Parts, 'peers' | 'log'>): () => void {
  let reportedAt = -Infinity;
  return () => {
    if (performance.now() - reportedAt < REPORT_GAP_MS) return;
    reportedAt = performance.now();
    peers
      .client(SCANNER)
      .ReportChangedFile({})
      .catch((err: unknown) => log.info({ err }, 'the scanner was not told of a changed file'));
  };
}

/** Not `forbidden`, which would tell a visitor that they lack a right. */
export function inColdStorage(): GalleryError {
  return gatewayError('original-in-cold-storage');
}
