import type { VNode } from 'preact';
import type { Context } from '../../api/context.js';
import { getScan, listScans, type ScanReport, startScan } from '../../api/operations/scans.js';
import { usePage } from '../../pages/render.js';
import { at } from '../addresses.js';
import type { Form } from '../form.js';
import { Choice, line, Link, PostButton, PostForm } from '../parts/controls.js';
import { Confirm, translatorOf } from '../parts/dialogue.js';
import { Card, Frame } from '../parts/frame.js';
import { Pager, pagingOf, Row, Rows } from '../parts/lists.js';
import { isUnderWay, scanFigures, scanLine, ScanNotes, ScanState, ScanStatus } from '../parts/scan-status.js';
import { action, type PageOrRoute, screen } from '../route.js';

const LIST = '/admin/scans/';

async function showScans(context: Context, form: Form): Promise<VNode> {
  const t = translatorOf(context);
  const paging = pagingOf(form, 20);
  const { scans, total } = await listScans.perform(context, paging);
  return (
    <Frame
      title={t('Scans')}
      section="scans"
      about={t('A scan finds new, changed and moved photos. It never changes your files.')}
      actions={
        context.view.can('admin') && (
          <Link to="/admin/missing/" class="button">
            {t('Missing albums and photos')}
          </Link>
        )
      }
    >
      <div class="columns with-form">
        <Card title={t('New scan')}>
          <PostForm to={LIST}>
            <Choice
              name="dryRun"
              checked={false}
              label={t('Dry run')}
              hint={t('Report what would happen, and change nothing.')}
            />
            <Choice
              name="full"
              checked={false}
              label={t('Read every file again')}
              hint={t('Slower, and rarely needed.')}
            />
            <button class="button primary">{t('Scan now')}</button>
          </PostForm>
        </Card>
        <div>
          <div class="card list" id="live" data-every={scans.some(isUnderWay) ? 2000 : undefined}>
            <Rows empty={t('There has been no scan yet.')}>
              {scans.map((scan) => (
                <Row
                  name={<Link to={at.scan(scan.id)}>{scanLine(t, scan)}</Link>}
                  about={line(
                    ...scanFigures(t, scan).map(([label, value]) =>
                      t('{label}: {count}', { label, count: t.number(value) }),
                    ),
                  )}
                >
                  <ScanState scan={scan} />
                </Row>
              ))}
            </Rows>
          </div>
          <Pager {...paging} total={total} />
        </div>
      </div>
    </Frame>
  );
}

function NextStep({ scan }: { scan: ScanReport }): VNode | null {
  const { t, view } = usePage();
  const full = scan.full ? 'on' : undefined;
  if (isUnderWay(scan)) {
    return (
      <noscript>
        <Link to={at.scan(scan.id)} class="button">
          {t('Refresh')}
        </Link>
      </noscript>
    );
  }
  if (scan.state === 'held') {
    return (
      <>
        <p>{t('Nothing was changed. If a disk is not connected, connect it and scan again.')}</p>
        <div class="actions">
          <PostButton to={LIST} fields={{ full }} class="primary">
            {t('Scan again')}
          </PostButton>
          {view?.can('admin') && (
            <PostButton
              to={LIST}
              fields={{ full, allowRemovals: 'on', back: at.scan(scan.id) }}
              class="danger"
            >
              {t('They are really gone')}
            </PostButton>
          )}
        </div>
      </>
    );
  }
  if (scan.dryRun || scan.state === 'failed') {
    return (
      <PostButton to={LIST} fields={{ full }} class="primary">
        {t('Scan now')}
      </PostButton>
    );
  }
  if (!view?.can('admin') || scan.counts.albumsAdded === 0) return null;
  return (
    <Link to="/admin/albums/?access=undecided" class="button primary">
      {t('Choose who sees the new albums')}
    </Link>
  );
}

/** Offered where the report says that an upgrade withholds text. */
function ShowNewText({ scan }: { scan: ScanReport }): VNode | null {
  const { t, view } = usePage();
  if (!view?.can('admin') || !scan.problems.some(({ code }) => code === 'text-withheld')) return null;
  return (
    <Card title={t('Text that the upgrade found')}>
      <p>{t('Some photos have captions, keywords or names that visitors do not see yet.')}</p>
      <PostButton to={LIST} fields={{ showNewText: 'on', back: at.scan(scan.id) }}>
        {t('Show the new text')}
      </PostButton>
    </Card>
  );
}

async function showScan(context: Context): Promise<VNode> {
  const t = translatorOf(context);
  const scan = await getScan.perform(context, context.request.params);
  const { problems, changes, counts } = scan;
  return (
    <Frame title={t('Scan {id}', { id: scan.id })} section="scans" narrow>
      <div id="live" data-every={isUnderWay(scan) ? 700 : undefined}>
        <div class="card">
          <ScanStatus scan={scan} />
          <NextStep scan={scan} />
        </div>
        <ShowNewText scan={scan} />
        {problems.length > 0 && (
          <Card title={t('Problems')}>
            <ScanNotes notes={problems} />
            {counts.problems > problems.length && (
              <p class="muted">
                {t('The first {shown} of {total}.', {
                  shown: t.number(problems.length),
                  total: t.number(counts.problems),
                })}
              </p>
            )}
          </Card>
        )}
        {changes.length > 0 && (
          <Card title={scan.dryRun || scan.state === 'held' ? t('What would change') : t('What changed')}>
            <ScanNotes notes={changes} />
          </Card>
        )}
      </div>
    </Frame>
  );
}

async function start(context: Context, form: Form): Promise<PageOrRoute> {
  const t = translatorOf(context);
  const allowRemovals = form.has('allowRemovals');
  if (allowRemovals && !form.has('confirmed')) {
    return (
      <Confirm
        question={t('Mark the photos that are gone as missing?')}
        yes={t('Mark them as missing')}
        form={form}
        back={form.back(LIST)}
      >
        <p>
          {t('Visitors stop seeing them. They keep their access and come back whole if the files return.')}
        </p>
      </Confirm>
    );
  }
  const showNewText = form.has('showNewText');
  if (showNewText && !form.has('confirmed')) {
    return (
      <Confirm
        question={t('Show the captions, keywords and names that the upgrade found?')}
        yes={t('Show the new text')}
        form={form}
        back={form.back(LIST)}
      >
        <p>
          {t(
            "Whoever sees a photo will see its new text too. This cannot be undone. You can read the text first on each photo's page here.",
          )}
        </p>
      </Confirm>
    );
  }
  const { id } = await startScan.perform(context, {
    full: form.has('full'),
    dryRun: form.has('dryRun'),
    allowRemovals,
    showNewText,
  });
  return at.scan(id);
}

export const scanRoutes = [
  screen('/scans/', showScans, 'scan'),
  screen('/scans/:id/', showScan, 'scan'),
  action('/scans/', start, 'scan'),
];
