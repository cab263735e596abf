import type { VNode } from 'preact';
import { MAX_ID } from '../../../platform/ids.js';
import { matcher, searchWords } from '../../../platform/text.js';
import { MAX_QUERY_LENGTH } from '../../api/limits.js';
import { gatewayError } from '../../error-codes.js';
import { notFound } from '../../http/failures.js';
import type { View, VisibleAlbum } from '../../view/view.js';
import { photoCount } from '../albums/previews.js';
import type { Browsing } from '../browsing.js';
import { Layout, Notice } from '../layout.js';
import { Pager } from '../pager.js';
import { ALBUMS_PER_PAGE, pageOfItems, pageParameter, PHOTOS_PER_PAGE, type Slice } from '../paging.js';
import { Grid, GRID_ASSETS } from '../photos/grid.js';
import { type Shown, showPhotos } from '../photos/shown.js';
import { usePage } from '../render.js';
import { AlbumCards } from './album-cards.js';
import { listingOf } from './listing.js';
import { PublicSwitch } from './public-switch.js';

interface Results extends Browsing {
  q: string;
  albums: Slice<VisibleAlbum>;
  photos: Slice<Shown>;
}

function NothingFound({ view, showPublic, q }: Results): VNode {
  const { t, urls } = usePage();
  return (
    <Notice title={t('Nothing found for “{query}”', { query: q })} query={q}>
      <p>{t('The search looks at album names, captions and keywords. Try fewer words, or other ones.')}</p>
      {!showPublic && <PublicSwitch view={view} showPublic={showPublic} q={q} primary />}
      <div class="actions">
        <a class="button" href={urls.to('/')}>
          {t('Go to the albums')}
        </a>
      </div>
    </Notice>
  );
}

function SearchPage({ view, showPublic, q, albums, photos }: Results): VNode {
  const { t, urls } = usePage();
  const title = t('Results for “{query}”', { query: q });
  return (
    <Layout title={title} query={q} assets={GRID_ASSETS}>
      <div class="page-head">
        <h1>{title}</h1>
      </div>
      {albums.total > 0 && photos.page === 1 && (
        <section class="group">
          <h2>{t.plural(albums.total, '{count} album', '{count} albums')}</h2>
          <AlbumCards view={view} albums={albums.items} first />
          <Pager
            slice={albums}
            href={(page) => urls.to('/', { q, page: pageParameter(page) })}
            labels={[t('Newer'), t('Older')]}
          />
        </section>
      )}
      {photos.total > 0 && albums.page === 1 && (
        <section class="group">
          <h2>{photoCount(photos.total, t)}</h2>
          <Grid slice={photos} pageUrl={`${urls.to('/', { q })}&photo_page=`} />
        </section>
      )}
      <PublicSwitch view={view} showPublic={showPublic} q={q} />
    </Layout>
  );
}

/** As with every list, `last` names the last page, and one that is not there is a 404. */
async function matchingPhotos(
  view: View,
  albums: readonly VisibleAlbum[],
  q: string,
  asked: string | null,
): Promise<Slice<Shown>> {
  const pagesOf = (total: number): number => Math.max(1, Math.ceil(total / PHOTOS_PER_PAGE));
  const page =
    asked === 'last' ? pagesOf((await view.searchAlbums(albums, q, { limit: 0 })).total) : Number(asked || 1);
  const offset = (page - 1) * PHOTOS_PER_PAGE;
  if (!Number.isInteger(page) || page < 1 || offset > MAX_ID) throw notFound();
  const { photoIds, total } = await view.searchAlbums(albums, q, { offset, limit: PHOTOS_PER_PAGE });
  if (page > pagesOf(total)) throw notFound();
  return { items: await showPhotos(view, photoIds), page, pages: pagesOf(total), offset, total };
}

export async function searchPage(browsing: Browsing, q: string): Promise<VNode> {
  if (q.length > MAX_QUERY_LENGTH) {
    throw gatewayError('search-too-long', { limit: MAX_QUERY_LENGTH });
  }
  const { view, query, showPublic } = browsing;
  const listed = searchWords(q).length > 0 ? listingOf(view, showPublic).albums : [];
  const isNamed = matcher(q);
  const named = listed.filter(({ name }) => isNamed(name));
  const albums = pageOfItems(named, ALBUMS_PER_PAGE, query.get('page'));
  const photos = await matchingPhotos(view, listed, q, query.get('photo_page'));
  const results = { ...browsing, q, albums, photos };
  return albums.total + photos.total > 0 ? <SearchPage {...results} /> : <NothingFound {...results} />;
}
