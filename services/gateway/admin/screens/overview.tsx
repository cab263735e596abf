import type { VNode } from 'preact';
import type { Context } from '../../api/context.js';
import type { AnswerOf } from '../../api/operation.js';
import { listAlbums } from '../../api/operations/albums.js';
import { listMissing } from '../../api/operations/missing.js';
import { listPhotos } from '../../api/operations/photos.js';
import { getRendering } from '../../api/operations/rendering.js';
import { listReview } from '../../api/operations/review.js';
import { getScan, getScanner, listScans, type ScanReport } from '../../api/operations/scans.js';
import { BackupsCard } from '../../backups/card.js';
import { usePage } from '../../pages/render.js';
import { listBackups } from '../../transfer/operations.js';
import { at } from '../addresses.js';
import { Link, PostButton } from '../parts/controls.js';
import { Card, Frame } from '../parts/frame.js';
import { Row, Rows } from '../parts/lists.js';
import { ViewAsButton } from '../parts/people.js';
import { AlbumRow, PhotoBadges, Thumbnail } from '../parts/pictures.js';
import { isUnderWay, ScanNotes, ScanStatus, Warnings } from '../parts/scan-status.js';
import { howMany } from '../parts/wording.js';
import { type PageOrRoute, screen } from '../route.js';
import { loadMail, type MailState, MailTrouble } from './mail.js';
import { RenderingStatus } from './rendering.js';
import { WaitingCard } from './review.js';

const SHOWN = 5;

interface OverviewProps {
  waiting: AnswerOf<typeof listReview>;
  undecided: AnswerOf<typeof listAlbums>;
  totals: Record<'public' | 'shared' | 'nobody', number>;
  exposed: AnswerOf<typeof listPhotos>;
  scan: ScanReport | undefined;
  scanner: AnswerOf<typeof getScanner>;
  rendering: AnswerOf<typeof getRendering>;
  missing: AnswerOf<typeof listMissing>;
  backups: AnswerOf<typeof listBackups>;
  mail: MailState;
}

function Totals({ totals }: Pick<OverviewProps, 'totals'>): VNode {
  const { t, view } = usePage();
  const collections = view?.collections().length ?? 0;
  const labels = { public: t('Public albums'), shared: t('Shared albums'), nobody: t('Private albums') };
  return (
    <div class="totals">
      {(['public', 'shared', 'nobody'] as const).map((access) => (
        <Link to={`/admin/albums/?access=${access}`} class="card">
          <strong>{t.number(totals[access])}</strong> {labels[access]}
        </Link>
      ))}
      {collections > 0 && (
        <Link to="/admin/collections/" class="card">
          <strong>{t.number(collections)}</strong> {t('Collections')}
        </Link>
      )}
    </div>
  );
}

function SeeAll({ to, count }: { to: string; count: number }): VNode | null {
  const { t } = usePage();
  if (count <= 1) return null;
  return (
    <Link to={to} class="button small">
      {t('See all {count}', { count: t.number(count) })}
    </Link>
  );
}

function LastScan({ scan, scanner, missing }: Pick<OverviewProps, 'scan' | 'scanner' | 'missing'>): VNode {
  const { t } = usePage();
  return (
    <Card title={t('Last scan')}>
      {scan ? <ScanStatus scan={scan} /> : <p class="empty">{t('There has been no scan yet.')}</p>}
      <Warnings warnings={scanner.codedWarnings} />
      <ScanNotes notes={scan?.problems.slice(0, 3) ?? []} />
      <div class="actions">
        {scan && (
          <Link to={at.scan(scan.id)} class="button small">
            {t('See the report')}
          </Link>
        )}
        {missing.collectionTotal + missing.albumTotal + missing.photoTotal > 0 && (
          <Link to="/admin/missing/" class="button small">
            {t('Missing: {albums}, {photos}', {
              albums: howMany(t, 'album', missing.albumTotal),
              photos: howMany(t, 'photo', missing.photoTotal),
            })}
            {missing.collectionTotal > 0 && `, ${howMany(t, 'collection', missing.collectionTotal)}`}
          </Link>
        )}
      </div>
    </Card>
  );
}

function Overview({
  waiting,
  undecided,
  totals,
  exposed,
  scan,
  scanner,
  rendering,
  missing,
  backups,
  mail,
}: OverviewProps): VNode {
  const { t } = usePage();
  const busy = (scan && isUnderWay(scan)) || rendering.photosWaiting > 0;
  return (
    <Frame
      title={t('Overview')}
      section="overview"
      actions={
        <>
          <ViewAsButton subject="public" name="" />
          <PostButton to="/admin/scans/" class="primary">
            {t('Scan now')}
          </PostButton>
        </>
      }
    >
      <div id="live" data-every={busy ? 4000 : undefined}>
        <Totals totals={totals} />
        <MailTrouble mail={mail} />
        {waiting.total > 0 && <WaitingCard reasons={waiting.reasons} />}
        <div class="columns">
          <div>
            <Card title={t('Albums that nobody can see yet')}>
              <Rows empty={t('No album waits for your decision.')}>
                {undecided.albums.map((album) => (
                  <AlbumRow album={album} />
                ))}
              </Rows>
              <SeeAll to="/admin/albums/?access=undecided" count={undecided.total} />
            </Card>
            <Card title={t('Photos visible outside their album')}>
              <Rows empty={t('None. Nobody sees a photo without seeing its album.')}>
                {exposed.photos.map((photo) => (
                  <Row
                    lead={<Thumbnail id={photo.id} />}
                    name={<Link to={at.photo(photo.id)}>{photo.filename}</Link>}
                  >
                    <PhotoBadges photo={{ ...photo, exposed: false }} />
                  </Row>
                ))}
              </Rows>
              <SeeAll to="/admin/photos/?access=exposed" count={exposed.total} />
            </Card>
          </div>
          <div>
            <LastScan scan={scan} scanner={scanner} missing={missing} />
            <Card title={t('Thumbnails')}>
              <RenderingStatus rendering={rendering} />
              {rendering.failureTotal > 0 && (
                <Link to="/admin/rendering/" class="button small danger">
                  {t.plural(
                    rendering.failureTotal,
                    '{count} photo cannot be shown',
                    '{count} photos cannot be shown',
                  )}
                </Link>
              )}
            </Card>
            <BackupsCard {...backups} />
          </div>
        </div>
      </div>
    </Frame>
  );
}

async function lastScan(context: Context): Promise<ScanReport | undefined> {
  const [last] = (await listScans.perform(context, { pageSize: 1 })).scans;
  return last && getScan.perform(context, { id: last.id });
}

async function showOverview(context: Context): Promise<PageOrRoute> {
  if (!context.view.can('admin')) return '/admin/scans/';
  const totalOf = async (access: string): Promise<number> =>
    (await listAlbums.perform(context, { access, pageSize: 1 })).total;
  const [
    waiting,
    undecided,
    open,
    shared,
    nobody,
    exposed,
    scan,
    scanner,
    rendering,
    missing,
    backups,
    mail,
  ] = await Promise.all([
    listReview.perform(context, { pageSize: 1 }),
    listAlbums.perform(context, { access: 'undecided', pageSize: SHOWN }),
    totalOf('public'),
    totalOf('shared'),
    totalOf('nobody'),
    listPhotos.perform(context, { access: 'exposed', pageSize: SHOWN }),
    lastScan(context),
    getScanner.perform(context, {}),
    getRendering.perform(context, {}),
    listMissing.perform(context, { pageSize: 1 }),
    listBackups.perform(context, {}),
    loadMail(context),
  ]);
  const totals = { public: open, shared, nobody };
  return (
    <Overview
      {...{ waiting, undecided, totals, exposed, scan, scanner, rendering, missing, backups, mail }}
    />
  );
}

export const overviewRoutes = [screen('/', showOverview, 'scan')];
