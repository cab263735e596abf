import type { VNode } from 'preact';
import type { View } from '../../view/view.js';
import type { VisibleCollection, VisibleTree } from '../../view/visible-tree.js';
import { Icon } from '../icon.js';
import { EAGER_CARDS, Mosaic } from '../lists/album-cards.js';
import { usePage } from '../render.js';
import { collectionPreviews, collectionSummary, innerAlbumCount } from './previews.js';

interface CollectionCardProps {
  view: View;
  /** The tree that the collection is from. */
  tree: VisibleTree;
  collection: VisibleCollection;
  isNew?: (albumId: number) => boolean;
  /** Among the cards that open the page. */
  position?: number;
}

/** An item of a list of `cards`. */
export function CollectionCard({
  view,
  tree,
  collection,
  isNew,
  position = Infinity,
}: CollectionCardProps): VNode {
  const { t, urls, settings } = usePage();
  const photos = collectionPreviews(view, tree, collection, settings.GALLERY_PREVIEW_COUNT);
  return (
    <li>
      <a class="card collection" href={urls.collection(collection.id)}>
        <Mosaic photos={photos} eager={position < EAGER_CARDS} />
        <div class="card-title">
          {innerAlbumCount(collection) > 0 && <Icon name="folder" />}
          <h3 dir="auto">{collection.name}</h3>
          {isNew && tree.albumsBelow(collection).some(({ id }) => isNew(id)) && (
            <span class="new">{t('New')}</span>
          )}
        </div>
        <p>{collectionSummary(tree, collection, t)}</p>
      </a>
    </li>
  );
}
