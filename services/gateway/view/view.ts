import type { Viewer } from '../../generated/access.js';
import type { Album, Photo } from '../../generated/catalog.js';
import { type ManifestEntry, manifestIds } from '../../media/manifest.js';
import { matcher, searchWords } from '../../platform/text.js';
import type { Standing } from './access-cache.js';
import type { CatalogCache } from './catalog-cache.js';
import { editionOf } from './edition.js';
import type { Library } from './library.js';
import { PERMISSION_VALUES, type PermissionName } from './permissions.js';
import type { ScopeSets } from './scope-sets.js';

/** An album without its manifest, which counts photos that the viewer may not see. */
export type VisibleAlbum = Omit<Album, 'roster'>;

export interface VisiblePhoto extends ManifestEntry {
  /** Unset when the viewer sees the photo but not its album. */
  album: VisibleAlbum | undefined;
  download: boolean;
}

export interface SearchResult {
  /** Those whose name holds every word, newest first. */
  albums: VisibleAlbum[];
  /** Those whose caption or keywords do, in albums that open: newest album first, then in album order. */
  photoIds: number[];
}

/**
 * The gallery as one viewer may see it. This is the one scope check: every route that shows, counts or
 * serves an album or a photo asks a View, and what it leaves out does not exist.
 */
export class View {
  readonly viewer: Viewer;
  readonly #library: Library;
  readonly #scope: ScopeSets;
  readonly #catalog: CatalogCache;
  readonly #counts = new Map<number, number>();
  #albums: readonly VisibleAlbum[] | undefined;
  #edition: string | undefined;

  constructor(
    { viewer, scope }: Pick<Standing, 'viewer' | 'scope'>,
    library: Library,
    catalog: CatalogCache,
  ) {
    this.viewer = viewer;
    this.#library = library;
    this.#scope = scope;
    this.#catalog = catalog;
  }

  can(permission: PermissionName): boolean {
    return this.viewer.permissions.includes(PERMISSION_VALUES[permission]);
  }

  /** Nobody in particular, so what this viewer gets may be kept by shared caches. */
  get isPublic(): boolean {
    const { user, hasShares, viewingAs, permissions } = this.viewer;
    return user === '' && !hasShares && !viewingAs && permissions.length === 0;
  }

  /** Two views have the same edition only if they have one viewer and show the same. */
  get edition(): string {
    return (this.#edition ??= editionOf(this.#scope, this.#library));
  }

  /** Every album that opens, newest first. */
  albums(): readonly VisibleAlbum[] {
    return (this.#albums ??= this.#library.albums.filter(({ id }) => this.#scope.opens(id)));
  }

  album(id: number): VisibleAlbum | undefined {
    return this.#scope.opens(id) ? this.#library.byId.get(id) : undefined;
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

  downloadableIds(album: VisibleAlbum): number[] {
    return this.photoIds(album).filter((id) => this.#scope.downloads(album.id, id));
  }

  photoCount(album: VisibleAlbum): number {
    const count = this.#counts.get(album.id) ?? this.photoIds(album).length;
    this.#counts.set(album.id, count);
    return count;
  }

  /** Costs no call. */
  photo(id: number): VisiblePhoto | undefined {
    const found = this.#library.find(id);
    if (!found || !this.#scope.sees(found.album.id, id)) return undefined;
    return {
      album: this.album(found.album.id),
      download: this.#scope.downloads(found.album.id, id),
      // Last, since Node.js 20 is many times slower to build an object that starts with a spread.
      ...found.entry,
    };
  }

  /** The catalog's records of those of these photos that are visible. They hold keys that only admins may see. */
  details(ids: readonly number[]): Promise<Photo[]> {
    return this.#catalog.photos(
      this.#library,
      ids.filter((id) => this.photo(id)),
    );
  }

  async search(query: string): Promise<SearchResult> {
    // A stranger to a private gallery must not be able to keep the catalog searching.
    if (searchWords(query).length === 0 || this.albums().length === 0) return { albums: [], photoIds: [] };
    const isNamed = matcher(query);
    const matches = new Set(await this.#catalog.search(query));
    const holders = new Set(Array.from(matches, (id) => this.#library.find(id)?.album.id));
    return {
      albums: this.albums().filter(({ name }) => isNamed(name)),
      photoIds: this.albums()
        .filter(({ id }) => holders.has(id))
        .flatMap((album) => this.photoIds(album).filter((id) => matches.has(id))),
    };
  }
}
