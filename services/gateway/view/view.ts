import { createHash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { Viewer } from '../../generated/access.js';
import type {
  Album,
  CatalogServiceDefinition,
  Collection,
  Photo,
  QueryPhotosRequestInit,
  QueryPhotosResponse,
} from '../../generated/catalog.js';
import { type ManifestEntry, manifestIds, manifestLength } from '../../media/manifest.js';
import { type MotionClip, motionClipOf } from '../../media/renditions.js';
import { isClipShown, type Tile } from '../../media/tiles.js';
import { showingVersion } from '../../media/versions.js';
import type { Client } from '../../platform/rpc/peers.js';
import { matcher, searchWords } from '../../platform/text.js';
import { gatewayError } from '../error-codes.js';
import type { CatalogCache } from './catalog-cache.js';
import { Finder } from './finder/finder.js';
import type { Library } from './library.js';
import { PERMISSION_VALUES, type PermissionName } from './permissions.js';
import type { ScopeSets } from '../../media/scope-sets.js';
import { type VisibleCollection, VisibleTree } from './visible-tree.js';

/** How often a query is put to the catalog while the viewer's scope keeps changing. */
const QUERY_ATTEMPTS = 5;

/** An album without its manifest, which counts photos that the viewer may not see. */
export type VisibleAlbum = Omit<Album, 'roster'>;

export interface VisiblePhoto extends ManifestEntry {
  /** Unset when the viewer sees the photo but not its album. */
  album: VisibleAlbum | undefined;
  download: boolean;
  /** The download must come without position and place. */
  cleaned: boolean;
}

export interface SearchResult {
  /** Those whose name holds every word, newest first. */
  albums: VisibleAlbum[];
  /** Those whose caption or keywords do, in albums that open: newest album first, then in album order. */
  photoIds: number[];
}

/** Where a view gets what its library does not hold. */
export interface ViewSources {
  catalog: Client<CatalogServiceDefinition>;
  catalogCache: CatalogCache;
  /** Asks access now. Gives the same viewer's new view if anything has changed there. */
  newerView(): Promise<View | undefined>;
}

/**
 * The gallery as one viewer may see it. This is the one scope check: every route that shows, counts or
 * serves an album or a photo asks a View, and what it leaves out does not exist.
 */
export class View {
  readonly viewer: Viewer;
  readonly #library: Library;
  readonly #scope: ScopeSets;
  readonly #sources: ViewSources;
  readonly #counts = new Map<number, number>();
  #albums: readonly VisibleAlbum[] | undefined;
  #tree: VisibleTree | undefined;
  #finder: Finder | undefined;
  #cacheKey: string | undefined;

  constructor(
    { viewer, scope }: { viewer: Viewer; scope: ScopeSets },
    library: Library,
    sources: ViewSources,
  ) {
    this.viewer = viewer;
    this.#library = library;
    this.#scope = scope;
    this.#sources = sources;
  }

  can(permission: PermissionName): boolean {
    return this.viewer.permissions.includes(PERMISSION_VALUES[permission]);
  }

  /** Nobody in particular, so what this viewer gets may be kept by shared caches. */
  get isPublic(): boolean {
    const { user, hasShares, viewingAs, permissions } = this.viewer;
    return user === '' && !hasShares && !viewingAs && permissions.length === 0;
  }

  /**
   * Two views have the same key only if they have one viewer and show the same. It covers the scope, the
   * viewer's tree and the albums that the scope shows anything of, so it outlasts a scan that only adds private albums.
   */
  get cacheKey(): string {
    if (this.#cacheKey) return this.#cacheKey;
    const numbers: number[] = [];
    for (const { id, revision } of this.#library.albums)
      if (this.#scope.reaches(id)) numbers.push(id, revision);
    for (const photoId of this.#scope.singlePhotoIds()) {
      const album = this.#library.find(photoId)?.album;
      numbers.push(album?.id ?? 0, album?.revision ?? 0);
    }
    const hash = createHash('sha256').update(this.#scope.id).update(new Float64Array(numbers));
    return (this.#cacheKey = hash.update(this.tree.fingerprint()).digest('base64'));
  }

  /** Every album that opens, newest first. */
  albums(): readonly VisibleAlbum[] {
    return (this.#albums ??= this.#library.albums.filter(({ id }) => this.#scope.opens(id)));
  }

  album(id: number): VisibleAlbum | undefined {
    return this.#scope.opens(id) ? this.#library.byId.get(id) : undefined;
  }

  /** The collections that this viewer may know, with the albums that open. */
  get tree(): VisibleTree {
    return (this.#tree ??= this.treeOf(this.albums()));
  }

  /** The tree that holds only these albums. Give them newest first. */
  treeOf(albums: readonly VisibleAlbum[]): VisibleTree {
    const opening = albums.filter(({ id }) => this.#scope.opens(id));
    return new VisibleTree(this.#library.collections, opening, {
      knows: (id) => this.#scope.knows(id),
      photo: (id) => this.photo(id),
      photoIds: (album) => this.photoIds(album),
      photoCount: (album) => this.photoCount(album),
    });
  }

  /** Each comes before those in it. */
  collections(): readonly VisibleCollection[] {
    return this.tree.all;
  }

  collection(id: number): VisibleCollection | undefined {
    return this.tree.collection(id);
  }

  /** The catalog's record, with the folder's path. For anyone but an admin there is none. */
  collectionRecord(id: number): Collection | undefined {
    return this.can('admin') ? this.#library.collections.get(id) : undefined;
  }

  /** The timeline, the search and the map. */
  get finder(): Finder {
    const { indexes } = this.#sources.catalogCache;
    return (this.#finder ??= new Finder({ view: this, library: this.#library, scope: this.#scope, indexes }));
  }

  /** Given to this viewer by name, group or share link, and not only by being public. */
  isPersonal(album: VisibleAlbum): boolean {
    return this.#scope.isPersonal(album.id);
  }

  /** The visible photos of an album, in album order. */
  photoIds({ id: albumId }: VisibleAlbum): number[] {
    const album = this.#library.byId.get(albumId);
    if (!album || !this.#scope.opens(albumId)) return [];
    return manifestIds(album.roster).filter((id) => this.#scope.sees(albumId, id));
  }

  /** The photos that the viewer may download, as they are or without their location: `photo` tells which. */
  downloadableIds(album: VisibleAlbum): number[] {
    return this.photoIds(album).filter(
      (id) => this.#scope.downloads(album.id, id) || this.#scope.downloadsCleaned(album.id, id),
    );
  }

  photoCount(album: VisibleAlbum): number {
    const { roster } = this.#library.byId.get(album.id) ?? {};
    if (roster && this.#scope.seesEveryPhoto()) return manifestLength(roster);
    const count = this.#counts.get(album.id) ?? this.photoIds(album).length;
    this.#counts.set(album.id, count);
    return count;
  }

  /** Undefined both for an unknown photo and for one that the viewer may not see. It costs no call. */
  photo(id: number): VisiblePhoto | undefined {
    const found = this.#library.find(id);
    if (!found || !this.#scope.sees(found.album.id, id)) return undefined;
    const whole = this.#scope.downloads(found.album.id, id);
    const cleaned = !whole && this.#scope.downloadsCleaned(found.album.id, id);
    // Field by field, since a spread takes Node.js 20 several times as long.
    const { contentVersion, video, transparent, animated, hasFormerIds } = found.entry;
    const [album, download] = [this.album(found.album.id), whole || cleaned];
    return { id, contentVersion, video, transparent, animated, hasFormerIds, album, download, cleaned };
  }

  /**
   * The id of the visible shot that has taken this photo in as a version. Any other id is given back, so the
   * answer tells nothing of a shot that the viewer may not see.
   */
  async currentId(id: number): Promise<number> {
    if (this.#library.find(id)) return id;
    const shotId = (await this.#sources.catalogCache.formerIds.of(this.#library)).get(id);
    return shotId !== undefined && this.photo(shotId) ? shotId : id;
  }

  /** A visible photo's motion clip, if this viewer may play it. It holds frames and sound that the still does not. */
  clipOf(record: Photo): MotionClip | undefined {
    const clip = this.photo(record.id) && motionClipOf(record);
    return clip && this.playsClip(isClipShown(record)) ? clip : undefined;
  }

  playsClip(isShown: boolean): boolean {
    return isShown || this.can('admin');
  }

  /** The catalog's record of a shot as if it showed this version. Only admins reach a version by its name. */
  async version(id: number, contentVersion: string): Promise<Photo | undefined> {
    const [record] = this.can('admin') ? await this.details([id]) : [];
    const showing = record && showingVersion(record, contentVersion);
    return showing?.original?.contentVersion === contentVersion ? showing : undefined;
  }

  /** The catalog's records of those of these photos that are visible. They hold keys that only admins may see. */
  details(ids: readonly number[]): Promise<Photo[]> {
    return this.#sources.catalogCache.photos(this.#library, this.#visible(ids));
  }

  /** By id, for those of these photos that are visible. For photos of one album it costs far less than `details`. */
  tiles(ids: readonly number[]): Promise<Map<number, Tile>> {
    return this.#sources.catalogCache.tiles(this.#library, this.#visible(ids));
  }

  /** By id, for those of these photos that are visible and have one. */
  placeholders(ids: readonly number[]): Promise<Map<number, string>> {
    return this.#sources.catalogCache.placeholders(this.#library, this.#visible(ids));
  }

  #visible(ids: readonly number[]): number[] {
    return ids.filter((id) => {
      const album = this.#library.albumOf(id);
      return album !== undefined && this.#scope.sees(album.id, id);
    });
  }

  /**
   * A page of the visible photos that match. The catalog answers from its database, where a scan may just
   * have added a copy of a hidden photo. So the answer counts only if the scope is still the same after it.
   */
  async queryPhotos(
    query: Omit<QueryPhotosRequestInit, 'scope'>,
    attempts = QUERY_ATTEMPTS,
  ): Promise<QueryPhotosResponse> {
    const scope = this.#scope.visiblePhotos();
    const page = await this.#sources.catalog.QueryPhotos({ ...query, scope });
    const newer = await this.#sources.newerView();
    if (!newer || isDeepStrictEqual(newer.#scope.visiblePhotos(), scope)) return page;
    if (attempts > 1) return newer.queryPhotos(query, attempts - 1);
    throw gatewayError('gallery-changing');
  }

  /** A page of the visible photos in these albums whose caption or keywords hold every word, in album order. */
  async searchAlbums(
    albums: readonly VisibleAlbum[],
    words: string,
    page: { offset?: number; limit: number },
  ): Promise<QueryPhotosResponse> {
    const albumIds = albums.map(({ id }) => id).filter((id) => this.#scope.opens(id));
    // A stranger to a private gallery must not be able to keep the catalog searching.
    if (words === '' || albumIds.length === 0) return { photoIds: [], total: 0, albumIds: [] };
    return this.queryPhotos({ words, albumIds, ...page });
  }

  /** Every match at once, for a selection. To show a page of them, use `searchAlbums`. */
  async search(query: string): Promise<SearchResult> {
    // A stranger to a private gallery must not be able to keep the catalog searching.
    if (searchWords(query).length === 0 || this.albums().length === 0) return { albums: [], photoIds: [] };
    const isNamed = matcher(query);
    const matches = new Set((await this.#sources.catalog.SearchPhotos({ query })).photoIds);
    const holders = new Set(Array.from(matches, (id) => this.#library.find(id)?.album.id));
    return {
      albums: this.albums().filter(({ name }) => isNamed(name)),
      photoIds: this.albums()
        .filter(({ id }) => holders.has(id))
        .flatMap((album) => this.photoIds(album).filter((id) => matches.has(id))),
    };
  }
}
