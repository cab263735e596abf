import type { Area } from '../../../generated/catalog.js';
import { gatewayError } from '../../error-codes.js';
import { notFound } from '../../http/failures.js';
import { parseId } from '../../http/urls.js';
import type { Finder } from '../../view/finder/finder.js';
import type { Within } from '../../view/finder/types.js';
import type { Browsing } from '../browsing.js';
import { finderOf } from '../search/finding.js';

const WORLD: Area = { south: -90, west: -180, north: 90, east: 180 };

/** Whose photos a map shows: an album's, a collection's or the gallery's. */
export interface Subject {
  within: Within;
  /** Unset for the gallery. */
  name?: string;
  finder: Finder;
}

/** Reads `?album=` or `?collection=`. Either opens by its address, public or not. */
export function subjectOf(browsing: Browsing): Subject {
  const { view, query } = browsing;
  if (!query.has('album') && !query.has('collection')) return { within: {}, finder: finderOf(browsing) };
  const album = view.album(parseId(query.get('album')));
  const named = query.has('album') ? album : view.collection(parseId(query.get('collection')));
  if (!named) throw notFound();
  const within = album ? { albumId: named.id } : { collectionId: named.id };
  return { within, name: named.name, finder: view.finder };
}

export function areaText({ south, west, north, east }: Area): string {
  return [south, west, north, east].join(',');
}

/** Reads `?area=`. Without it, the whole world. The finder refuses one that is not on Earth. */
export function areaOf({ query }: Browsing): Area {
  const text = query.get('area');
  if (text === null) return WORLD;
  const numbers = text.split(',').map((part) => (part.trim() ? Number(part) : NaN));
  const [south = NaN, west = NaN, north = NaN, east = NaN] = numbers;
  if (numbers.length !== 4) throw gatewayError('map-area-invalid');
  return { south, west, north, east };
}
