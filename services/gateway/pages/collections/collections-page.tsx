import type { VNode } from 'preact';
import type { Browsing } from '../browsing.js';
import { Layout } from '../layout.js';
import { LinkPreview } from '../link-preview.js';
import { newSince } from '../lists/last-visit.js';
import { listedTree } from '../lists/listing.js';
import { PublicSwitch } from '../lists/public-switch.js';
import { EmptyPage } from '../lists/empty-page.js';
import { Icon } from '../icon.js';
import { Pager } from '../pager.js';
import { ALBUMS_PER_PAGE, pageOfItems, pageParameter } from '../paging.js';
import { usePage } from '../render.js';
import { CollectionCard } from './collection-card.js';

const ROUTE = '/collections/';

/** The top of the viewer's tree. */
export function CollectionsPage({ view, query, showPublic, seen }: Browsing): VNode {
  const { t, urls } = usePage();
  const tree = listedTree(view, showPublic);
  const slice = pageOfItems(tree.top, ALBUMS_PER_PAGE, query.get('page'));
  if (view.albums().length === 0) return <EmptyPage view={view} showPublic={showPublic} />;

  const title = t('Collections');
  const [newest] = tree.top;
  const head = (
    <LinkPreview
      title={title}
      description={t.plural(slice.total, '{count} collection', '{count} collections')}
      path={urls.collections()}
      photo={newest && tree.cover(newest)}
    />
  );
  return (
    <Layout title={title} query="" head={head} indexable>
      <h1 class="visually-hidden">{title}</h1>
      {newest ? (
        <section class="group">
          <h2 class="visually-hidden">{t('All collections')}</h2>
          <ul class="cards">
            {slice.items.map((collection, position) => (
              <CollectionCard {...{ view, tree, collection, position }} isNew={newSince(seen)} />
            ))}
          </ul>
        </section>
      ) : (
        <div class="notice">
          <Icon name="folder" />
          <p>{t('There are no collections to list.')}</p>
          <a href={urls.to('/')}>{t('All albums')}</a>
        </div>
      )}
      <Pager
        slice={slice}
        href={(page) => urls.to(ROUTE, { page: pageParameter(page) })}
        labels={[t('Newer'), t('Older')]}
      />
      {view.collections().length > 0 && <PublicSwitch view={view} showPublic={showPublic} route={ROUTE} />}
    </Layout>
  );
}
