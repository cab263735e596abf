import type { VNode } from 'preact';
import { ShareButton } from '../../admin/parts/share-button.js';
import type { VisibleAlbum } from '../../view/view.js';
import { BackLink } from '../back-link.js';
import type { Browsing } from '../browsing.js';
import { Breadcrumbs } from '../collections/breadcrumbs.js';
import { Icon } from '../icon.js';
import { Layout } from '../layout.js';
import { LinkPreview } from '../link-preview.js';
import { hasMap, MapLink } from '../map/map-link.js';
import { PHOTOS_PER_PAGE, type Slice } from '../paging.js';
import { Grid, GRID_ASSETS } from '../photos/grid.js';
import { type Listed, listPhotos, pageOfPhotos } from '../photos/shown.js';
import { usePage } from '../render.js';
import { ArchiveOffer, SelectLink } from './download.js';
import { Neighbours } from './neighbours.js';
import { albumSummary, previewsOf } from './previews.js';

interface AlbumProps extends Browsing {
  album: VisibleAlbum;
  slice: Slice<Listed>;
  /** How many photos the viewer may download. */
  downloadable: number;
  /** Their size, unless they are too many to add up here. */
  bytes: number | undefined;
  mapped: boolean;
}

function Actions({ view, album, downloadable, bytes, mapped }: AlbumProps): VNode {
  const { t, urls } = usePage();
  return (
    <div class="actions">
      {downloadable > 0 && (
        <ArchiveOffer
          href={urls.archive(album.id)}
          bytes={bytes}
          pageUrl={urls.to(`/album/${album.id}/download/`)}
        />
      )}
      {downloadable > 1 && <SelectLink album={album} />}
      {mapped && <MapLink within={{ albumId: album.id }} />}
      <ShareButton target="album" id={album.id} />
      {view.can('admin') && (
        <a class="button" href={urls.to(`/admin/albums/${album.id}/`)}>
          <Icon name="adjust" />
          {t('Manage')}
        </a>
      )}
    </div>
  );
}

export function Description({ text }: { text: string }): VNode | null {
  return text ? (
    <p class="description" dir="auto">
      {text}
    </p>
  ) : null;
}

function AlbumPage(props: AlbumProps): VNode {
  const { t, urls } = usePage();
  const { view, album, slice, showPublic } = props;
  const summary = albumSummary(view, album, t);
  const above = view.tree.breadcrumbs(album);
  const head = view.isPublic && (
    <LinkPreview
      title={album.name}
      description={album.description || summary}
      path={urls.album(album.id)}
      photo={previewsOf(view, album, 1)[0]}
    />
  );
  return (
    <Layout title={album.name} query="" assets={GRID_ASSETS} head={head} indexable>
      <div class="page-head with-actions">
        <div>
          {above.length > 0 ? (
            <Breadcrumbs above={above} />
          ) : (
            <BackLink href={urls.to('/')} label={t('All albums')} />
          )}
          <h1 dir="auto">{album.name}</h1>
          <p class="muted">{[summary, album.category].filter(Boolean).join(' · ')}</p>
          <Description text={album.description} />
        </div>
        <Actions {...props} />
      </div>
      {slice.total > 0 ? (
        <Grid slice={slice} pageUrl={`${urls.album(album.id)}?page=`} />
      ) : (
        <div class="notice">
          <Icon name="picture" />
          <p>{t('There are no photos to see here yet. Come back later, or look at the other albums.')}</p>
        </div>
      )}
      <Neighbours view={view} album={album} showPublic={showPublic} />
    </Layout>
  );
}

export async function albumPage(browsing: Browsing, album: VisibleAlbum): Promise<VNode> {
  const { view, query } = browsing;
  const slice = await pageOfPhotos(view, view.photoIds(album), query.get('page'));
  const ids = view.downloadableIds(album);
  const isWhole = slice.pages === 1;
  const listed = isWhole ? slice.items : ids.length <= PHOTOS_PER_PAGE && (await listPhotos(view, ids));
  const bytes = listed
    ? listed.reduce((sum, photo) => sum + (photo.download ? photo.bytes : 0), 0)
    : undefined;
  const mapped = isWhole ? slice.items.some(({ located }) => located) : await hasMap(view, [album]);
  return (
    <AlbumPage
      {...browsing}
      mapped={mapped}
      album={album}
      slice={slice}
      downloadable={ids.length}
      bytes={bytes}
    />
  );
}
