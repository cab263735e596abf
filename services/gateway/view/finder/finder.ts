import type { Area, Photo } from '../../../generated/catalog.js';
import { isOnEarth } from '../../../media/areas.js';
import { placeAt } from '../../../media/places.js';
import { MAX_QUERY_LENGTH } from '../../api/limits.js';
import { gatewayError } from '../../error-codes.js';
import type { Library } from '../library.js';
import type { ScopeSets } from '../../../media/scope-sets.js';
import type { View } from '../view.js';
import type { VisibleTree } from '../visible-tree.js';
import { mapOf } from './clusters.js';
import type { IndexCache } from './index-cache.js';
import { labelsOf } from './labels.js';
import { digestOf, type Holding, holdingsOf, inOpenAlbums, LOCATED, type PhotoSet } from './photo-set.js';
import { describePlace } from './place-names.js';
import { search } from './search.js';
import { suggest } from './suggestions.js';
import { type Term, termsOf } from './terms.js';
import { anniversariesOf, monthsOf, timelinePage } from './timeline.js';
import type {
  Anniversary,
  Found,
  Label,
  LabelKind,
  Location,
  Month,
  PhotoMap,
  SearchQuery,
  Suggestion,
  TimelinePage,
  TimelineQuery,
  Within,
} from './types.js';

export const MAX_ZOOM = 22;

interface Sources {
  view: View;
  library: Library;
  scope: ScopeSets;
  indexes: IndexCache;
}

function checkArea(area: Area | undefined, zoom = 0): void {
  if (area && !isOnEarth(area)) throw gatewayError('map-area-invalid');
  if (!(zoom >= 0 && zoom <= MAX_ZOOM)) throw gatewayError('map-zoom-invalid', { limit: MAX_ZOOM });
}

function checkedTerms(q: string, language: string): Term[] {
  if (q.length > MAX_QUERY_LENGTH) throw gatewayError('search-too-long', { limit: MAX_QUERY_LENGTH });
  return termsOf(q, language);
}

/**
 * The timeline, the search and the map of one view. They are worked out in memory from the indexes of the
 * albums that the viewer sees anything of, so a viewer who sees nothing causes no call.
 */
export class Finder {
  readonly #sources: Sources;
  readonly #personalOnly: boolean;
  #personal: Finder | undefined;
  #tree: VisibleTree | undefined;
  /** The holdings themselves are not kept: a gateway keeps thousands of views. */
  #summary: { digest: string; locatesAny: boolean; locatedAlbumIds: Set<number> } | undefined;

  constructor(sources: Sources, personalOnly = false) {
    this.#sources = sources;
    this.#personalOnly = personalOnly;
  }

  /** The same, less the albums that open only because they are public. */
  get personal(): Finder {
    return this.#personalOnly ? this : (this.#personal ??= new Finder(this.#sources, true));
  }

  /** Newest first, and undated last. */
  async timeline(query: TimelineQuery): Promise<TimelinePage> {
    checkArea(query.area);
    return timelinePage(await this.#photos(query), query);
  }

  /** Newest first. */
  async months(within: Within = {}): Promise<readonly Month[]> {
    return monthsOf(await this.#photos(within));
  }

  /** Takes a day as 2026-12-23. Gives the earlier years that have photos of that month and day, newest first. */
  async onThisDay(day: string, perYear: number): Promise<Anniversary[]> {
    return anniversariesOf(await this.#photos(), day, perYear);
  }

  async search(query: SearchQuery): Promise<Found> {
    const { view, indexes } = this.#sources;
    const terms = checkedTerms(query.q, query.language);
    if (terms.length === 0 && !query.label) {
      return { collections: [], albums: [], photoIds: [], total: 0, totalIsExact: true };
    }
    const photos = inOpenAlbums(await this.#photos());
    return indexes.searching(() =>
      search(photos, terms, query, { tree: this.#ownTree(), photoIds: (album) => view.photoIds(album) }),
    );
  }

  /** Most photos first. */
  async suggest(typed: string, language: string, limit: number): Promise<Suggestion[]> {
    const terms = checkedTerms(typed, language);
    return terms.length === 0
      ? []
      : suggest(inOpenAlbums(await this.#photos()), terms, language, limit, this.#ownTree());
  }

  /** Most photos first. */
  async labels(kind: LabelKind, language: string, within: Within = {}): Promise<readonly Label[]> {
    return labelsOf(inOpenAlbums(await this.#photos(within)), language).get(kind) ?? [];
  }

  /** One cluster for each square of 64 pixels at this zoom, or for larger ones if the area has too many. */
  async map(query: Within & { area: Area; zoom: number }): Promise<PhotoMap> {
    checkArea(query.area, query.zoom);
    return mapOf(await this.#photos(query), query.area, query.zoom);
  }

  /** Whether the viewer may be shown where a photo was taken. It may have no position. */
  locates(photoId: number): boolean {
    const { library, scope } = this.#sources;
    const found = library.find(photoId);
    return found !== undefined && scope.locates(found.album.id, photoId);
  }

  /** Whether the viewer may be shown any position there. It costs no call. */
  locatesAny(within: Within = {}): boolean {
    const { locatesAny, locatedAlbumIds } = this.#summarise();
    return this.#albumIdsOf(within)?.some((id) => locatedAlbumIds.has(id)) ?? locatesAny;
  }

  /** By id, for those of these photos that have a position which the viewer may be shown. */
  locations(photos: readonly Photo[], language: string): Map<number, Location> {
    const locations = new Map<number, Location>();
    for (const { id, media } of photos) {
      if (!media?.position || !this.locates(id)) continue;
      const names = placeAt(media.position);
      locations.set(id, { position: media.position, place: names ? describePlace(names, language) : null });
    }
    return locations;
  }

  #holdings(): Holding[] {
    const { library, scope } = this.#sources;
    const holdings = holdingsOf(library, scope);
    return this.#personalOnly
      ? holdings.filter(({ album, opens }) => !opens || scope.isPersonal(album.id))
      : holdings;
  }

  #summarise(): { digest: string; locatesAny: boolean; locatedAlbumIds: Set<number> } {
    if (this.#summary) return this.#summary;
    const holdings = this.#holdings();
    const located = holdings.filter(
      ({ grant, exceptions }) => grant === LOCATED || [...(exceptions?.values() ?? [])].includes(LOCATED),
    );
    return (this.#summary = {
      digest: digestOf(holdings),
      locatesAny: located.length > 0,
      locatedAlbumIds: new Set(located.flatMap(({ album, opens }) => (opens ? album.id : []))),
    });
  }

  #ownTree(): VisibleTree {
    const { view } = this.#sources;
    if (!this.#personalOnly) return view.tree;
    return (this.#tree ??= view.treeOf(view.albums().filter((album) => view.isPersonal(album))));
  }

  /** Undefined for the whole gallery. */
  #albumIdsOf({ albumId, collectionId }: Within): number[] | undefined {
    if (albumId !== undefined) return [albumId];
    if (collectionId === undefined) return undefined;
    const tree = this.#ownTree();
    const collection = tree.collection(collectionId);
    return collection ? tree.albumsBelow(collection).map(({ id }) => id) : [];
  }

  async #photos(within: Within = {}): Promise<PhotoSet> {
    const all = await this.#sources.indexes.setOf(this.#summarise().digest, () => this.#holdings());
    const albumIds = this.#albumIdsOf(within);
    return albumIds ? all.inAlbums(albumIds) : all;
  }
}
