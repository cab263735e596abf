import type { VNode } from 'preact';
import { FULL_MOSAIC, presetOfPreview } from '../../../media/previews.js';
import type { View, VisibleAlbum, VisiblePhoto } from '../../view/view.js';
import type { VisibleCollection } from '../../view/visible-tree.js';
import { albumSummary, previewsOf } from '../albums/previews.js';
import { contextOf } from '../collections/context.js';
import { Icon } from '../icon.js';
import { blurOf } from '../placeholders.js';
import { usePage } from '../render.js';

interface AlbumCardsProps {
  view: View;
  albums: readonly VisibleAlbum[];
  isNew?: (albumId: number) => boolean;
  /** They open the page, so their first images load at once. */
  first: boolean;
}

export const EAGER_CARDS = 2;

export function Mosaic({ photos, eager }: { photos: readonly VisiblePhoto[]; eager: boolean }): VNode | null {
  const { urls, settings } = usePage();
  if (settings.GALLERY_PREVIEW_COUNT === 0) return null;
  return (
    <div class={`mosaic of-${Math.min(photos.length, FULL_MOSAIC)}`}>
      {photos.length === 0 && <Icon name="picture" />}
      {photos.map((photo, index) => (
        <img
          data-blur={blurOf(photo)}
          loading={eager ? undefined : 'lazy'}
          src={urls.rendition(presetOfPreview(index, photos.length), photo.id, photo.contentVersion)}
          alt=""
        />
      ))}
    </div>
  );
}

interface AlbumCardProps extends Pick<AlbumCardsProps, 'view' | 'isNew'> {
  album: VisibleAlbum;
  /** Among the cards that open the page. */
  position?: number;
  /** The collection whose page this is, where the card need not say what the album is in. */
  within?: VisibleCollection;
}

/** An item of a list of `cards`. */
export function AlbumCard({ view, album, isNew, position = Infinity, within }: AlbumCardProps): VNode {
  const { t, urls, settings } = usePage();
  const context = within ? [] : contextOf(view, album, t);
  const showsCategory = album.category !== '' && ![...context, within?.name].includes(album.category);
  return (
    <li>
      <a class="card" href={urls.album(album.id)}>
        <Mosaic
          photos={previewsOf(view, album, settings.GALLERY_PREVIEW_COUNT)}
          eager={position < EAGER_CARDS}
        />
        <div class="card-title">
          <h3 dir="auto">{album.name}</h3>
          {isNew?.(album.id) && <span class="new">{t('New')}</span>}
        </div>
        {context.length > 0 && (
          <p class="context" dir="auto">
            {context.join(' › ')}
          </p>
        )}
        <p>
          <span>{albumSummary(view, album, t)}</span> {showsCategory && <span>{album.category}</span>}
        </p>
      </a>
    </li>
  );
}

export function AlbumCards({ view, albums, isNew, first }: AlbumCardsProps): VNode {
  return (
    <ul class="cards">
      {albums.map((album, index) => (
        <AlbumCard view={view} album={album} isNew={isNew} position={first ? index : undefined} />
      ))}
    </ul>
  );
}
