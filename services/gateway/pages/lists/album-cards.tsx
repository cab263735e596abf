import type { VNode } from 'preact';
import type { View, VisibleAlbum } from '../../view/view.js';
import { albumSummary, previewsOf } from '../albums/previews.js';
import { Icon } from '../icon.js';
import { usePage } from '../render.js';

interface AlbumCardsProps {
  view: View;
  albums: readonly VisibleAlbum[];
  isNew?: (albumId: number) => boolean;
  /** They open the page, so their first images load at once. */
  first: boolean;
}

/** With fewer previews than this, each is shown larger than a `thumb`. */
const FULL_MOSAIC = 5;
const EAGER_CARDS = 2;

function Mosaic({ view, album, eager }: { view: View; album: VisibleAlbum; eager: boolean }): VNode | null {
  const { urls, settings } = usePage();
  if (settings.GALLERY_PREVIEW_COUNT === 0) return null;
  const photos = previewsOf(view, album, settings.GALLERY_PREVIEW_COUNT);
  const presetAt = (index: number): string => {
    if (photos.length === 1) return 'standard';
    return index === 0 || photos.length < FULL_MOSAIC ? 'tile2x' : 'thumb';
  };
  return (
    <div class={`mosaic of-${Math.min(photos.length, FULL_MOSAIC)}`}>
      {photos.length === 0 && <Icon name="picture" />}
      {photos.map(({ id, contentVersion }, index) => (
        <img
          loading={eager ? undefined : 'lazy'}
          src={urls.rendition(presetAt(index), id, contentVersion)}
          alt=""
        />
      ))}
    </div>
  );
}

export function AlbumCards({ view, albums, isNew, first }: AlbumCardsProps): VNode {
  const { t, urls } = usePage();
  return (
    <ul class="cards">
      {albums.map((album, index) => (
        <li>
          <a class="card" href={urls.album(album.id)}>
            <Mosaic view={view} album={album} eager={first && index < EAGER_CARDS} />
            <div class="card-title">
              <h3 dir="auto">{album.name}</h3>
              {isNew?.(album.id) && <span class="new">{t('New')}</span>}
            </div>
            <p>
              <span>{albumSummary(view, album, t)}</span> {album.category && <span>{album.category}</span>}
            </p>
          </a>
        </li>
      ))}
    </ul>
  );
}
