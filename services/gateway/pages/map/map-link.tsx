import type { VNode } from 'preact';
import type { Position } from '../../../generated/catalog.js';
import type { Urls } from '../../http/urls.js';
import type { Within } from '../../view/finder/types.js';
import { Icon } from '../icon.js';
import { usePage } from '../render.js';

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
