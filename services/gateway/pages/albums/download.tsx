import type { VNode } from 'preact';
import { inBatches } from '../../../platform/batches.js';
import { gatewayError } from '../../error-codes.js';
import type { View, VisibleAlbum } from '../../view/view.js';
import { BackLink } from '../back-link.js';
import { Icon } from '../icon.js';
import { Layout, Notice } from '../layout.js';
import type { Slice } from '../paging.js';
import { Grid } from '../photos/grid.js';
import { type Listed, pageOfPhotos } from '../photos/shown.js';
import { usePage } from '../render.js';
import { photoCount } from './previews.js';

/** The sum of the originals' sizes, to which an archive adds about 150 bytes a photo. */
export async function archiveBytes(view: View, ids: readonly number[]): Promise<number> {
  let bytes = 0;
  for (const batch of inBatches(ids, 1000)) {
    for (const { original } of await view.details(batch)) bytes += original?.size ?? 0;
  }
  return bytes;
}

function downloadableIds(view: View, album: VisibleAlbum): number[] {
  const ids = view.downloadableIds(album);
  if (ids.length === 0) throw gatewayError('nothing-to-download');
  return ids;
}

function ArchiveLink({ href, bytes, primary }: { href: string; bytes: number; primary?: boolean }): VNode {
  const { t } = usePage();
  return (
    <a class={primary ? 'button primary' : 'button'} href={href} rel="nofollow">
      <Icon name="download" />
      {t('Download')} <span class="size">{t.bytes(bytes)}</span>
    </a>
  );
}

/** Leads to the archive if its size is known, and else to the page that works it out. */
export function ArchiveOffer({
  href,
  bytes,
  pageUrl,
}: {
  href: string;
  bytes: number | undefined;
  pageUrl: string;
}): VNode {
  const { t } = usePage();
  if (bytes !== undefined) return <ArchiveLink href={href} bytes={bytes} />;
  return (
    <a class="button" href={pageUrl} rel="nofollow">
      <Icon name="download" />
      {t('Download…')}
    </a>
  );
}

export function SelectLink({ album }: { album: VisibleAlbum }): VNode {
  const { t, urls } = usePage();
  return (
    <a class="button" href={urls.to(`/album/${album.id}/select/`)} rel="nofollow">
      <Icon name="select" />
      {t('Select')}
    </a>
  );
}

interface DownloadNoticeProps {
  title: string;
  /** Of the archive. */
  href: string;
  count: number;
  bytes: number;
  back: { href: string; label: string };
}

export function DownloadNotice({ title, href, count, bytes, back }: DownloadNoticeProps): VNode {
  const { t } = usePage();
  return (
    <Notice title={title}>
      <p>{t('{photos} at full size, in one ZIP file.', { photos: photoCount(count, t) })}</p>
      <div class="actions">
        <ArchiveLink href={href} bytes={bytes} primary />
        <a class="button" href={back.href}>
          {back.label}
        </a>
      </div>
    </Notice>
  );
}

function DownloadPage({ album, ...size }: { album: VisibleAlbum; count: number; bytes: number }): VNode {
  const { t, urls } = usePage();
  const back = { href: urls.album(album.id), label: t('Back to the album') };
  return <DownloadNotice title={album.name} href={urls.archive(album.id)} back={back} {...size} />;
}

/** A large album's size is worked out here, and not on the album's page, which it would slow. */
export async function downloadPage(view: View, album: VisibleAlbum): Promise<VNode> {
  const ids = downloadableIds(view, album);
  return <DownloadPage album={album} count={ids.length} bytes={await archiveBytes(view, ids)} />;
}

function SelectPage({ album, slice }: { album: VisibleAlbum; slice: Slice<Listed> }): VNode {
  const { t, urls } = usePage();
  const title = t('Select photos to download');
  return (
    <Layout title={title} assets={['select.js']}>
      <div class="page-head">
        <BackLink href={urls.album(album.id)} label={album.name} />
        <h1>{title}</h1>
      </div>
      <form class="selection" action={urls.archive(album.id)}>
        <input type="hidden" name="photos" value="" />
        <Grid slice={slice} pageUrl={`${urls.to(`/album/${album.id}/select/`)}?page=`} selecting />
        <div class="selection-bar">
          <output
            data-locale={t.locale}
            data-none={t('Nothing selected')}
            data-some={t('Selected: {count}')}
            data-too-many={t('Too many for one download. Untick some, or download the whole album.')}
          >
            {t('Tick the photos that you want.')}
          </output>
          <button class="button primary">
            <Icon name="download" />
            {t('Download')}
          </button>
        </div>
      </form>
    </Layout>
  );
}

export async function selectPage(view: View, album: VisibleAlbum, page: string | null): Promise<VNode> {
  return <SelectPage album={album} slice={await pageOfPhotos(view, downloadableIds(view, album), page)} />;
}
