import { placeAt, townsIn } from '../../../media/places.js';
import { photoCount } from '../albums/previews.js';
import type { Browsing } from '../browsing.js';
import type { Page } from '../render.js';
import { withinQuery } from './map-link.js';
import { clearOfPins, joinOverlapping } from './pins.js';
import { areaOf, areaText, subjectOf } from './subject.js';

/** What the map's script draws in `?area=` at `?zoom=`: clusters of photos, and on the outline map towns. */
export async function markers(browsing: Browsing, { t, urls, settings }: Page): Promise<object> {
  const { within, finder } = subjectOf(browsing);
  const area = areaOf(browsing);
  const zoom = Number(browsing.query.get('zoom') || NaN);
  const found = await finder.map({ ...within, area, zoom });
  const short = new Intl.NumberFormat(t.locale, { notation: 'compact' });
  const pins = joinOverlapping(found.clusters, zoom);
  const clusters = pins.flatMap(({ latitude, longitude, count, photoId, bounds }) => {
    const photo = browsing.view.photo(photoId);
    if (!photo) return [];
    const all = urls.to('/map/photos/', { ...withinQuery(within), area: areaText(bounds) });
    const place = placeAt({ latitude, longitude })?.town;
    return {
      latitude,
      longitude,
      bounds,
      count: count > 1 ? short.format(count) : '',
      label: [photoCount(count, t), place].filter(Boolean).join(', '),
      image: urls.rendition('thumb', photoId, photo.contentVersion),
      href: count > 1 ? all : urls.photo(photoId),
    };
  });
  // Someone with no map must not be able to keep the gateway looking for towns.
  const named =
    found.total > 0 && !settings.GALLERY_MAP_TILES ? clearOfPins(townsIn(area, zoom), pins, zoom) : [];
  return { clusters, towns: named.map(({ name, latitude, longitude }) => ({ name, latitude, longitude })) };
}
