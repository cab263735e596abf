import type { VNode } from 'preact';
import { ShareButton } from '../../admin/parts/share-button.js';
import type { VisibleAlbum } from '../../view/view.js';
import { pathTo, type VisibleCollection, type VisibleTree } from '../../view/visible-tree.js';
import { Description } from '../albums/album-page.js';
import { ArchiveOffer, SelectLink } from '../albums/download.js';
import { albumSummary } from '../albums/previews.js';
import type { Browsing } from '../browsing.js';
import { Icon } from '../icon.js';
import { Layout } from '../layout.js';
import { LinkPreview } from '../link-preview.js';
import { AlbumCard } from '../lists/album-cards.js';
import { newSince } from '../lists/last-visit.js';
import { listedTree } from '../lists/listing.js';
import { PublicSwitch } from '../lists/public-switch.js';
import { hasMap, MapLink } from '../map/map-link.js';
import { Pager } from '../pager.js';
import { ALBUMS_PER_PAGE, pageOfItems, pageParameter, type Slice } from '../paging.js';
import { Grid, GRID_ASSETS } from '../photos/grid.js';
import { type Listed, pageOfPhotos } from '../photos/shown.js';
import { usePage } from '../render.js';
import { Breadcrumbs } from './breadcrumbs.js';
import { CollectionCard } from './collection-card.js';
import { type Offer, offerOf } from './download.js';
import { collectionSummary, innerAlbumCount } from './previews.js';

interface CollectionProps extends Browsing {
  /** From the viewer's whole tree. */
  collection: VisibleCollection;
  /** The same collection, less the public albums that this viewer's lists leave out, and its tree. */
  listed: VisibleCollection;
  tree: VisibleTree;
  /** The folder's own photos, if it has any. */
  photos: Slice<Listed> | undefined;
  offer: Offer | undefined;
  mapped: boolean;
}

function Actions({ view, collection, offer, mapped }: CollectionProps): VNode {
  const { t, urls } = usePage();
  const { id, ownAlbum } = collection;
  return (
    <div class="actions">
      {offer && (
        <ArchiveOffer
          href={urls.collectionArchive(id)}
          bytes={offer.bytes}
          pageUrl={urls.to(`/collection/${id}/download/`)}
        />
      )}
      {ownAlbum && view.downloadableIds(ownAlbum).length > 1 && <SelectLink album={ownAlbum} />}
      {mapped && <MapLink within={{ collectionId: id }} />}
      <ShareButton target="collection" id={collection.id} />
      {view.can('admin') && (
        <a class="button" href={urls.to(`/admin/collections/${collection.id}/`)}>
          <Icon name="adjust" />
          {t('Manage')}
        </a>
      )}
    </div>
  );
}

/** Its collections, then its albums. Where the folder has photos, `?page=` is theirs. */
function Contents({ view, query, seen, listed, tree, photos }: CollectionProps): VNode | null {
  const { t, urls } = usePage();
  const parameter = photos ? 'albums' : 'page';
  const items: (VisibleCollection | VisibleAlbum)[] = [
    ...listed.children,
    ...listed.albums.filter((album) => album !== listed.ownAlbum),
  ];
  const slice = pageOfItems(items, ALBUMS_PER_PAGE, query.get(parameter));
  if (slice.total === 0) return null;
  const isNew = newSince(seen);
  return (
    <section class="group">
      <h2 class="visually-hidden">{t('Albums')}</h2>
      <ul class="cards">
        {slice.items.map((item, position) =>
          'children' in item ? (
            <CollectionCard {...{ view, tree, isNew, position }} collection={item} />
          ) : (
            <AlbumCard {...{ view, isNew, position }} album={item} within={listed} />
          ),
        )}
      </ul>
      <Pager
        slice={slice}
        href={(page) => urls.to(`/collection/${listed.id}/`, { [parameter]: pageParameter(page) })}
        labels={[t('Previous'), t('Next')]}
        name={t('Pages of albums')}
      />
    </section>
  );
}

function CollectionPage(props: CollectionProps): VNode {
  const { t, urls } = usePage();
  const { view, showPublic, collection, listed, tree, photos } = props;
  const { id, name, ownAlbum } = collection;
  const summary = collectionSummary(tree, listed, t);
  const descriptions = [...new Set([collection.description, ownAlbum?.description])].filter(Boolean);
  const head = (
    <LinkPreview
      title={name}
      description={descriptions[0] || summary}
      path={urls.collection(id)}
      photo={tree.cover(listed)}
    />
  );
  const personalAlbums = listedTree(view, false).collection(id)?.albumCount;
  return (
    <Layout title={name} query="" assets={photos && GRID_ASSETS} head={head} indexable>
      <div class="page-head with-actions">
        <div>
          <Breadcrumbs above={pathTo(collection.parent)} />
          <h1 dir="auto">{name}</h1>
          <p class="muted">{summary}</p>
          <Description text={descriptions.join('\n')} />
        </div>
        <Actions {...props} />
      </div>
      {(photos?.page ?? 1) === 1 && <Contents {...props} />}
      {ownAlbum && photos && (
        <section class="group">
          {innerAlbumCount(listed) > 0 && <h2>{albumSummary(view, ownAlbum, t)}</h2>}
          <Grid slice={photos} pageUrl={`${urls.album(ownAlbum.id)}?page=`} />
        </section>
      )}
      {personalAlbums !== undefined && personalAlbums < collection.albumCount && (
        <PublicSwitch view={view} showPublic={showPublic} route={`/collection/${id}/`} />
      )}
    </Layout>
  );
}

/** A collection that is wholly public shows whole to whoever asks for it, as a public album does. */
export async function collectionPage(browsing: Browsing, collection: VisibleCollection): Promise<VNode> {
  const { view, query, showPublic } = browsing;
  const shorter = listedTree(view, showPublic);
  const listed = shorter.collection(collection.id) ?? collection;
  const ids = collection.ownAlbum ? view.photoIds(collection.ownAlbum) : [];
  return (
    <CollectionPage
      {...browsing}
      collection={collection}
      listed={listed}
      tree={listed === collection ? view.tree : shorter}
      photos={ids.length > 0 ? await pageOfPhotos(view, ids, query.get('page')) : undefined}
      mapped={await hasMap(view, view.tree.albumsBelow(collection))}
      offer={await offerOf(view, collection)}
    />
  );
}
