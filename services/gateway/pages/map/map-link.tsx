import type { VNode } from 'preact';
import type { Position } from '../../../generated/catalog.js';
import type { Urls } from '../../http/urls.js';
import type { Within } from '../../view/finder/types.js';
import type { View, VisibleAlbum } from '../../view/view.js';
import { choosePreviews } from '../../../media/previews.js';
import { Icon } from '../icon.js';
import { PHOTOS_PER_PAGE } from '../paging.js';
import { listPhotos } from '../photos/shown.js';
import { usePage } from '../render.js';

const SAMPLED_ALBUMS = 50;

/** The query that keeps a map, or its photos, to an album or a collection. */
export function withinQuery({ albumId, collectionId }: Within): Record<string, number | undefined> {
  return { album: albumId, collection: collectionId };
}

/** Without `at`, the map opens on all of its photos. */
export function mapUrl(urls: Urls, within: Within, at?: { position: Position; zoom: number }): string {
  const path = urls.to('/map/', withinQuery(within));
  if (!at) return path;
  const { latitude, longitude } = at.position;
  return `${path}#${at.zoom}/${latitude.toFixed(5)}/${longitude.toFixed(5)}`;
}

/**
 * Whether a map of these albums would show this viewer anything. Of many photos it looks at an even sample: the
 * finder knows for certain, but an album's page must not wait for it to index the whole gallery.
 */
export async function hasMap(view: View, albums: readonly VisibleAlbum[]): Promise<boolean> {
  const { finder } = view;
  const sample = (ids: number[], count: number): number[] => choosePreviews(ids, 0, count);
  const albumIds = albums.map(({ id }) => id).filter((albumId) => finder.locatesAny({ albumId }));
  const photoIds = sample(albumIds, SAMPLED_ALBUMS)
    .flatMap((id) => view.album(id) ?? [])
    .flatMap((album) => view.photoIds(album));
  return (await listPhotos(view, sample(photoIds, PHOTOS_PER_PAGE))).some(({ located }) => located);
}

/** For the page of an album or a collection. */
export function MapLink({ within }: { within: Within }): VNode {
  const { t, urls } = usePage();
  return (
    <a class="button" href={mapUrl(urls, within)}>
      <Icon name="place" />
      {t('Map')}
    </a>
  );
}
