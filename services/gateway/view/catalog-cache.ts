import { LRUCache } from 'lru-cache';
import type {
  CatalogServiceDefinition,
  CollectionServiceDefinition,
  Photo,
} from '../../generated/catalog.js';
import { type Tile, tileOf } from '../../media/tiles.js';
import { inBatches } from '../../platform/batches.js';
import type { Client } from '../../platform/rpc/peers.js';
import { isUnknownCall } from '../../platform/rpc/status-names.js';
import { CollectionTree } from './collection-tree.js';
import { IndexCache } from './finder/index-cache.js';
import { FormerIds } from './former-ids.js';
import { Library } from './library.js';
import { TileCache } from './tile-cache.js';

const CACHED_PHOTOS = 30_000;

/** The gateway's copy of the catalog: every collection, every album with its manifest, and recently shown photos. */
export class CatalogCache {
  readonly formerIds: FormerIds;
  readonly indexes: IndexCache;
  readonly #catalog: Client<CatalogServiceDefinition>;
  readonly #collections: Client<CollectionServiceDefinition>;
  readonly #photos = new LRUCache<number, { albumRevision: number; photo: Photo }>({ max: CACHED_PHOTOS });
  readonly #tiles: TileCache;
  #lastRead = new Library(-1, []);

  constructor(catalog: Client<CatalogServiceDefinition>, collections: Client<CollectionServiceDefinition>) {
    this.#catalog = catalog;
    this.#collections = collections;
    this.formerIds = new FormerIds(catalog);
    this.indexes = new IndexCache(catalog);
    this.#tiles = new TileCache(catalog);
  }

  /** The library at this revision of the catalog. Only albums that changed since the last one are fetched. */
  async library(revision: number): Promise<Library> {
    if (revision !== this.#lastRead.revision) this.#lastRead = await this.#read(revision, this.#lastRead);
    return this.#lastRead;
  }

  /** In the order asked, less any that a scan has moved, replaced or lost since this library was read. */
  async photos(library: Library, ids: readonly number[]): Promise<Photo[]> {
    const found = new Map<number, Photo>();
    for (const id of ids) {
      const cached = this.#photos.get(id);
      if (cached && cached.albumRevision === library.byId.get(cached.photo.albumId)?.revision) {
        found.set(id, cached.photo);
      }
    }
    const wanted = ids.filter((id) => !found.has(id));
    for (const batch of inBatches(wanted, 1000)) {
      for (const photo of (await this.#catalog.GetPhotos({ ids: batch })).photos) {
        const place = library.find(photo.id);
        if (photo.missing || place?.album.id !== photo.albumId) continue;
        if (place.entry.contentVersion !== photo.original?.contentVersion) continue;
        found.set(photo.id, photo);
        this.#photos.set(photo.id, { albumRevision: place.album.revision, photo });
      }
    }
    return ids.flatMap((id) => found.get(id) ?? []);
  }

  /** By id. Photos of one album come from its tiles, if the catalog has made those, and others from their records. */
  async tiles(library: Library, ids: readonly number[]): Promise<Map<number, Tile>> {
    const [album, other] = new Set(ids.map((id) => library.albumOf(id)));
    const ofAlbum = album && !other && (await this.#tiles.tiles(album));
    const wanted = new Set(ids);
    const found = new Map<number, Tile>();
    for (const tile of ofAlbum || (await this.photos(library, ids)).map(tileOf)) {
      if (wanted.has(tile.id)) found.set(tile.id, tile);
    }
    return found;
  }

  /** By id, for those that have one. */
  placeholders(library: Library, ids: readonly number[]): Promise<Map<number, string>> {
    const places = ids.map((id) => library.find(id)).filter((place) => place !== undefined);
    return this.#tiles.placeholders(
      places.map(({ album, entry }) => ({
        id: entry.id,
        albumId: album.id,
        contentVersion: entry.contentVersion,
      })),
    );
  }

  async #read(revision: number, previous: Library): Promise<Library> {
    const { albumIds, revisions } = await this.#catalog.ListAlbumRevisions({});
    const known = previous.byId;
    const stale = new Set(albumIds.filter((id, index) => known.get(id)?.revision !== revisions[index]));
    const albums = albumIds.flatMap((id) => (stale.has(id) ? [] : (known.get(id) ?? [])));
    for (const ids of inBatches([...stale], 100)) {
      for (const album of (await this.#catalog.GetAlbums({ ids })).albums) {
        // The manifest is a slice of the whole answer, which it would otherwise keep in memory.
        if (!album.missing) albums.push({ ...album, roster: Buffer.from(album.roster) });
      }
    }
    return new Library(revision, albums, previous, await this.#readCollections(previous.collections));
  }

  async #readCollections(known: CollectionTree): Promise<CollectionTree> {
    try {
      const { version, collections } = await this.#collections.ListCollections({
        knownVersion: known.version,
      });
      return version === known.version ? known : new CollectionTree(version, collections);
    } catch (error) {
      // During an upgrade the catalog may be of the first release, which has no collections.
      if (isUnknownCall(error)) return new CollectionTree();
      throw error;
    }
  }
}
