import type { VNode } from 'preact';
import type { CodedMessage } from '../../../platform/messages.js';
import type { ScanReport, ScanSummary } from '../../api/operations/scans.js';
import type { Translator } from '../../../i18n/translator.js';
import { usePage } from '../../pages/render.js';
import { Badge, line } from './controls.js';
import { Row, Rows } from './lists.js';
import { when } from './wording.js';

export function isUnderWay({ state }: ScanSummary): boolean {
  return state === 'queued' || state === 'running';
}

export function ScanState({ scan }: { scan: ScanSummary }): VNode {
  const { t } = usePage();
  const [tone, label] = {
    queued: ['', t('Waiting')],
    running: ['shared', t('Scanning')],
    done: ['good', t('Finished')],
    held: ['public', t('Needs your decision')],
    failed: ['bad', t('Failed')],
  }[scan.state];
  return <Badge tone={tone}>{label}</Badge>;
}

export function scanLine(t: Translator, scan: ScanSummary): string {
  const moment = scan.finishedAt ?? scan.startedAt ?? scan.queuedAt;
  return line(
    moment && when(t, moment),
    scan.dryRun && t('Dry run'),
    scan.full && t('Every file read again'),
  );
}

/** The counts that are not zero, each with its name. */
export function scanFigures(t: Translator, { counts }: ScanSummary): [string, number][] {
  const figures: [string, number][] = [
    [t('New albums'), counts.albumsAdded],
    [t('Albums moved'), counts.albumsMoved],
    [t('Albums missing'), counts.albumsMissing],
    [t('Albums back'), counts.albumsRestored],
    [t('New photos'), counts.photosAdded],
    [t('Photos changed'), counts.photosChanged],
    [t('Photos moved'), counts.photosMoved],
    [t('Photos missing'), counts.photosMissing],
    [t('Photos back'), counts.photosRestored],
    [t('Photos unchanged'), counts.photosUnchanged],
    [t('Held for review'), counts.photosHeld],
    [t('Problems'), counts.problems],
  ];
  return figures.filter(([, value]) => value > 0);
}

export function ScanStatus({ scan }: { scan: ScanSummary }): VNode {
  const { t } = usePage();
  const { filesListed, filesRead, filesToRead } = scan.counts;
  return (
    <>
      <p class="actions">
        <ScanState scan={scan} />
        <span class="muted">{scanLine(t, scan)}</span>
      </p>
      {isUnderWay(scan) && (
        <label class="field">
          {t('Files found: {listed}. Read: {read} of {toRead}.', {
            listed: t.number(filesListed),
            read: t.number(filesRead),
            toRead: t.number(filesToRead),
          })}
          {filesToRead > 0 ? <progress max={filesToRead} value={filesRead} /> : <progress />}
        </label>
      )}
      {scan.message && <p class={scan.state === 'failed' ? 'error' : 'warning'}>{t.message(scan)}</p>}
      <dl class="figures">
        {scanFigures(t, scan).map(([label, value]) => (
          <div>
            <dt>{label}</dt>
            <dd>{t.number(value)}</dd>
          </div>
        ))}
      </dl>
    </>
  );
}

export function Warnings({ warnings }: { warnings: readonly CodedMessage[] }): VNode {
  const { t } = usePage();
  return (
    <>
      {warnings.map((warning) => (
        <p class="warning">{t.message(warning)}</p>
      ))}
    </>
  );
}

export function ScanNotes({ notes }: { notes: ScanReport['problems'] }): VNode {
  const { t } = usePage();
  return (
    <Rows>
      {notes.map(({ path, ...note }) => (
        <Row name={<code>{path || '/'}</code>} about={t.message(note)} />
      ))}
    </Rows>
  );
}
