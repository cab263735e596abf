import type { VNode } from 'preact';
import type { Translator } from '../../../i18n/translator.js';
import type { LabelKind } from '../../view/finder/types.js';
import { photoCount } from '../albums/previews.js';
import type { Browsing } from '../browsing.js';
import { CollectionCard } from '../collections/collection-card.js';
import { Layout, Notice } from '../layout.js';
import { AlbumCards } from '../lists/album-cards.js';
import { listedTree } from '../lists/listing.js';
import { PublicSwitch } from '../lists/public-switch.js';
import { Pager } from '../pager.js';
import { ALBUMS_PER_PAGE, pageOfItems, pageParameter, type Slice } from '../paging.js';
import { Grid, GRID_ASSETS } from '../photos/grid.js';
import { usePage } from '../render.js';
import { finderOf } from './finding.js';
import { filledLists, ListLinks } from './labels.js';
import { findMatches, type Matches } from './matches.js';

/** An empty result tries this many of its words one by one. */
const TRIED_WORDS = 4;

interface NothingProps extends Browsing {
  q: string;
  /** Those of its words that find something alone. */
  words: readonly string[];
  kinds: readonly LabelKind[];
}

function NothingFound({ view, showPublic, q, words, kinds }: NothingProps): VNode {
  const { t, urls } = usePage();
  return (
    <Notice title={t('Nothing found for “{query}”', { query: q })} query={q}>
      <p>
        {t(
          'Try a name, a word of a caption, a camera, or a date such as “June 2015”. Every word must match.',
        )}
      </p>
      {words.length > 0 && (
        <div class="actions">
          {words.map((word) => (
            <a class="button primary" href={urls.to('/', { q: word })}>
              {t('Search for “{query}” alone', { query: word })}
            </a>
          ))}
        </div>
      )}
      {!showPublic && <PublicSwitch view={view} showPublic={showPublic} q={q} primary />}
      <div class="actions">
        <ListLinks kinds={kinds} />
        <a class="button" href={urls.to('/')}>
          {t('Go to the albums')}
        </a>
      </div>
    </Notice>
  );
}

async function nothingFound(browsing: Browsing, q: string): Promise<VNode> {
  const finder = finderOf(browsing);
  const typed = [...new Set(q.split(/\s+/))];
  const words: string[] = [];
  for (const word of typed.length > 1 ? typed.slice(0, TRIED_WORDS) : []) {
    const { total, albums, collections } = await finder.search({
      q: word,
      language: browsing.language,
      limit: 0,
    });
    if (total + albums.length + collections.length > 0) words.push(word);
  }
  return <NothingFound {...browsing} q={q} words={words} kinds={await filledLists(browsing)} />;
}

function photosHeading({ photos, totalIsExact }: Matches, t: Translator): string {
  return totalIsExact
    ? photoCount(photos.total, t)
    : t('More than {count} photos', { count: t.number(photos.total) });
}

/** Collections, then albums, with `?collection_page=` and `?page=`, then photos. A later page of one shows that alone. */
function SearchPage({ q, matches, ...browsing }: Browsing & { q: string; matches: Matches }): VNode {
  const { t, urls } = usePage();
  const { view, query, showPublic } = browsing;
  const { photos } = matches;
  const tree = listedTree(view, showPublic);
  const collections = pageOfItems(matches.collections, ALBUMS_PER_PAGE, query.get('collection_page'));
  const albums = pageOfItems(matches.albums, ALBUMS_PER_PAGE, query.get('page'));
  const shows = (slice: Slice<unknown>): boolean =>
    slice.total > 0 && (slice.page > 1 || [collections, albums, photos].every(({ page }) => page === 1));
  const title = t('Results for “{query}”', { query: q });
  return (
    <Layout title={title} query={q} assets={GRID_ASSETS}>
      <div class="page-head">
        <h1>{title}</h1>
      </div>
      {shows(collections) && (
        <section class="group">
          <h2>{t.plural(collections.total, '{count} collection', '{count} collections')}</h2>
          <ul class="cards">
            {collections.items.map((collection, position) => (
              <CollectionCard {...{ view, tree, collection, position }} />
            ))}
          </ul>
          <Pager
            slice={collections}
            href={(page) => urls.to('/', { q, collection_page: pageParameter(page) })}
            labels={[t('Previous'), t('Next')]}
            name={t('Collections')}
          />
        </section>
      )}
      {shows(albums) && (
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
      {shows(photos) && (
        <section class="group">
          <h2>{photosHeading(matches, t)}</h2>
          <Grid slice={photos} pageUrl={`${urls.to('/', { q })}&photo_page=`} />
        </section>
      )}
      <PublicSwitch view={view} showPublic={showPublic} q={q} />
    </Layout>
  );
}

export async function searchPage(browsing: Browsing, q: string): Promise<VNode> {
  const matches = await findMatches(browsing, { q });
  const found = matches.collections.length + matches.albums.length + matches.photos.total;
  return found > 0 ? <SearchPage {...browsing} q={q} matches={matches} /> : nothingFound(browsing, q);
}
