import { z } from 'zod';

const note = z.object({ path: z.string(), message: z.string() });

export const scanAnswer = z.object({
  id: z.number(),
  state: z.enum(['queued', 'running', 'done', 'held', 'failed']),
  message: z.string().nullish(),
  counts: z.record(z.string(), z.number()),
  problems: z.array(note),
  changes: z.array(note),
});

export type ScanAnswer = z.infer<typeof scanAnswer>;

const PROBLEMS_SHOWN = 20;

const number = (count = 0): string => count.toLocaleString('en');

/** A file's name must not be able to move the cursor or start a line of its own. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

export function progressLine({ state, counts }: ScanAnswer): string {
  if (state === 'queued') return 'Waiting for its turn...';
  const reading = counts.filesToRead
    ? `, ${number(counts.filesRead)} of ${number(counts.filesToRead)} read`
    : '';
  return `Scanning: ${number(counts.filesListed)} files found${reading}...`;
}

export function summaryLine({
  state,
  message,
  counts,
}: Pick<ScanAnswer, 'state' | 'message' | 'counts'>): string {
  if (state === 'failed') return `The scan failed. ${printable(message ?? '')}`;
  if (state === 'held') return `The scan is held. ${printable(message ?? '')}`;
  const tally = (subject: 'albums' | 'photos'): string => {
    const parts = ['Added', 'Changed', 'Moved', 'Missing', 'Restored', 'Unchanged']
      .filter((outcome) => counts[subject + outcome])
      .map((outcome) => `${number(counts[subject + outcome])} ${outcome.toLowerCase()}`);
    return parts.join(', ') || 'no change';
  };
  return `Albums: ${tally('albums')}. Photos: ${tally('photos')}. Problems: ${number(counts.problems)}.`;
}

export function reportLines(
  scan: ScanAnswer,
  { verbose, dryRun }: { verbose?: boolean; dryRun?: boolean },
): string[] {
  const listed = (notes: ScanAnswer['problems']): string[] =>
    notes.map(({ path, message }) => printable(`  ${path || '(top folder)'}: ${message}`));
  const lines: string[] = [];
  if ((verbose || dryRun || scan.state === 'held') && scan.changes.length > 0)
    lines.push('Changes:', ...listed(scan.changes));
  if (scan.problems.length > 0) {
    const shown = verbose ? scan.problems : scan.problems.slice(0, PROBLEMS_SHOWN);
    const more = (scan.counts.problems ?? 0) - shown.length;
    lines.push('Problems:', ...listed(shown));
    if (more > 0) lines.push(`  and ${number(more)} more${verbose ? '' : ' (-v lists them)'}`);
  }
  lines.push(summaryLine(scan));
  if (scan.state === 'held') lines.push('If these photos are meant to go, scan again with --allow-removals.');
  if (dryRun) lines.push('This was a dry run: nothing was changed.');
  return lines;
}
