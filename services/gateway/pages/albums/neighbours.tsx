import type { VNode } from 'preact';
import type { View, VisibleAlbum } from '../../view/view.js';
import { isListed, listingOf } from '../lists/listing.js';
import { usePage } from '../render.js';
import { previewsOf } from './previews.js';

interface NeighboursProps {
  view: View;
  album: VisibleAlbum;
  showPublic: boolean;
}

/** The albums on either side of this one in the viewer's list. */
export function Neighbours({ view, album, showPublic }: NeighboursProps): VNode | null {
  const { t, urls } = usePage();
  const albums = isListed(view, album, showPublic)
    ? listingOf(view, showPublic).albums
    : view.albums().filter((each) => each === album || isListed(view, each, showPublic));
  if (albums.length === 1) return null;
  const index = albums.indexOf(album);

  function link(other: VisibleAlbum | undefined, side: string, label: string): VNode | null {
    if (!other) return null;
    const [cover] = previewsOf(view, other, 1);
    return (
      <a class={side} href={urls.album(other.id)}>
        {cover && <img loading="lazy" src={urls.rendition('thumb', cover.id, cover.contentVersion)} alt="" />}
        <span>
          <small>{label}</small> {other.name}
        </span>
      </a>
    );
  }

  return (
    <nav class="neighbours" aria-label={t('Other albums')}>
      {link(albums[index - 1], 'newer', t('Newer album'))}
      {link(albums[index + 1], 'older', t('Older album'))}
    </nav>
  );
}
