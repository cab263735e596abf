import type { VNode } from 'preact';
import { notFound } from '../../http/failures.js';
import { previewsOf } from '../albums/previews.js';
import type { Browsing } from '../browsing.js';
import { FEED_ROUTE } from '../feed.js';
import { Layout } from '../layout.js';
import { LinkPreview } from '../link-preview.js';
import { Pager } from '../pager.js';
import { ALBUMS_PER_PAGE, pageOfItems, pageParameter } from '../paging.js';
import { usePage } from '../render.js';
import { AlbumCards } from './album-cards.js';
import { EmptyPage } from './empty-page.js';
import { newSince } from './last-visit.js';
import { listingOf, yearOf, yearsOf } from './listing.js';
import { PublicSwitch } from './public-switch.js';

/** A year with this many albums has rows to itself. */
const MANY = 4;

function Years({ years, current }: { years: readonly string[]; current: string | undefined }): VNode | null {
  const { t, urls } = usePage();
  if (years.length < 2 && !current) return null;
  return (
    <nav class="years" aria-label={t('Years')}>
      <a href={urls.to('/')} aria-current={current ? undefined : 'page'}>
        {t('All')}
      </a>
      {years.map((year) => (
        <a href={urls.to(`/year/${year}/`)} aria-current={year === current ? 'page' : undefined}>
          {year}
        </a>
      ))}
    </nav>
  );
}

/** The owner's first page looks like everyone's, so it says that it is not. */
function OwnersNote(): VNode {
  const { t, urls } = usePage();
  return (
    <p class="owners-note muted">
      {t('You see every album. Others see only what you share.')}{' '}
      <a href={urls.to('/admin/')}>{t('Choose who sees what')}</a>
    </p>
  );
}

/** All albums, or those of one year. */
export function IndexPage({ view, query, showPublic, seen, year }: Browsing & { year?: string }): VNode {
  const { t, urls, settings } = usePage();
  const { albums: listed, years } = listingOf(view, showPublic);
  const albums = year ? listed.filter((album) => yearOf(album) === year) : listed;
  const slice = pageOfItems(albums, ALBUMS_PER_PAGE, query.get('page'));
  const [newest] = albums;
  if (!newest && year) throw notFound();
  if (!newest) return <EmptyPage view={view} showPublic={showPublic} />;

  const route = year ? `/year/${year}/` : '/';
  const title = year ? t('Albums of {year}', { year }) : settings.GALLERY_TITLE;
  const count = t.plural(albums.length, '{count} album', '{count} albums');
  const head = (
    <>
      <link
        rel="alternate"
        type="application/atom+xml"
        title={t('New public albums')}
        href={urls.to(FEED_ROUTE)}
      />
      <LinkPreview
        title={title}
        description={count}
        path={urls.to(route)}
        photo={previewsOf(view, newest, 1)[0]}
      />
    </>
  );
  return (
    <Layout title={title} query="" head={head} indexable>
      <h1 class="visually-hidden">{year ? title : t('Albums')}</h1>
      <Years years={years} current={year} />
      {view.can('admin') && !year && slice.page === 1 && <OwnersNote />}
      <div class="timeline">
        {yearsOf(slice.items).map((group, index) => {
          const ofYear = slice.items.filter((album) => yearOf(album) === group);
          return (
            <section class={`group of-${Math.min(ofYear.length, MANY)}`}>
              <h2>{group}</h2>
              <AlbumCards view={view} albums={ofYear} isNew={newSince(seen)} first={index === 0} />
            </section>
          );
        })}
      </div>
      <Pager
        slice={slice}
        href={(page) => urls.to(route, { page: pageParameter(page) })}
        labels={[t('Newer'), t('Older')]}
      />
      <PublicSwitch view={view} showPublic={showPublic} />
    </Layout>
  );
}
