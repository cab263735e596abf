import type { Area, Position } from '../../../generated/catalog.js';
import type { PlaceNames } from '../../../media/places.js';
import type { VisibleAlbum } from '../view.js';
import type { VisibleCollection } from '../visible-tree.js';

export const LABEL_KINDS = ['person', 'keyword', 'place', 'camera'] as const;
export type LabelKind = (typeof LABEL_KINDS)[number];

/** With neither, the whole gallery. One that the viewer may not know holds nothing. */
export interface Within {
  albumId?: number | undefined;
  collectionId?: number | undefined;
}

export interface TimelineQuery extends Within {
  /** The `next` or `previous` of another page. It wins over `from`. */
  cursor?: string | undefined;
  /** As 2015-06-12, 2015-06, 2015 or `undated`: the page starts with the newest photo of that, or the next older. */
  from?: string | undefined;
  /** Only the photos that the viewer may locate there. */
  area?: Area | undefined;
  limit: number;
}

export interface TimelinePage {
  photoIds: number[];
  /** Cursors of the older and of the newer page. Empty where there is none. */
  next: string;
  previous: string;
}

export interface Month {
  /** As 2015-06, or 1978 for the photos of which only the year is known, or `undated`. */
  month: string;
  /** For the timeline page that starts with it. */
  from: string;
  count: number;
}

export interface Anniversary {
  year: number;
  count: number;
  photoIds: number[];
}

export interface SearchQuery {
  q: string;
  /** A BCP 47 tag, for dates and the names of countries. English is understood too. */
  language: string;
  /** Only the photos of this row of a list. */
  label?: { kind: LabelKind; key: string } | undefined;
  offset?: number;
  limit: number;
  /** Counts to the end, however many photos match. */
  countAll?: boolean;
}

export interface Found {
  collections: VisibleCollection[];
  albums: VisibleAlbum[];
  photoIds: number[];
  total: number;
  /** False if more than `total` photos match. */
  totalIsExact: boolean;
}

export interface Suggestion {
  kind: LabelKind | 'album' | 'collection' | 'date';
  /** A label's key, an id, or a date as 2015-06 or 2015. */
  key: string;
  text: string;
  /** What a place lies in. */
  detail: string;
  count: number;
}

export interface Label extends Suggestion {
  kind: LabelKind;
  coverId: number;
  /** These are for places. The position is the cover's. */
  level?: 'country' | 'region' | 'town';
  parentKey?: string;
  position?: Position;
}

export interface Cluster extends Position {
  count: number;
  photoId: number;
  /** The smallest area that holds its photos. It holds no other. */
  bounds: Area;
}

export interface PhotoMap {
  clusters: Cluster[];
  /** Of every photo that the viewer may locate, in the area or not. */
  total: number;
  bounds?: Area;
}

export interface Place extends PlaceNames {
  /** From the district to the country, with commas. */
  name: string;
  country: string;
  /** As in the list of places. */
  key: string;
}

export interface Location {
  position: Position;
  place: Place | null;
}
