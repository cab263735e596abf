import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { LRUCache } from 'lru-cache';
import type { Album, CatalogServiceDefinition, PackedAlbumIndex } from '../../../generated/catalog.js';
import { unpackIndex } from '../../../media/album-index.js';
import { manifestEntry, manifestIds } from '../../../media/manifest.js';
import type { Client } from '../../../platform/rpc/peers.js';
import { gatewayError } from '../../error-codes.js';
import { AlbumRows } from './album-rows.js';
import { type Holding, PhotoSet } from './photo-set.js';

const ALBUMS_A_CALL = 100;
/** The catalog may have to index a huge album first. */
const DEADLINE = { deadlineMs: 120_000 };
/** After this long a request is refused, and the work goes on for the next. */
const PATIENCE_MS = 10_000;
/** With its map and its lists, a set takes about 15 bytes a photo. */
const CACHED_PHOTOS = 4_000_000;
const UNUSED_MS = 600_000;
const MAX_SEARCHES = 32;

function contentsOf(manifest: Buffer): Map<number, string> {
  return new Map(
    manifestIds(manifest).map((id, place) => [id, manifestEntry(manifest, place).contentVersion]),
  );
}

/** An index that is newer than the library may have a copy of a hidden photo, whose policy no scope knows yet. */
function rowsOf(album: Album, { packed, manifest }: PackedAlbumIndex): AlbumRows {
  if (!manifest) return new AlbumRows(unpackIndex(packed));
  const [ours, theirs] = [contentsOf(album.roster), contentsOf(manifest)];
  return new AlbumRows(unpackIndex(packed), (id) => ours.get(id) === theirs.get(id));
}

/**
 * The gateway's copy of the albums' indexes, fetched when a viewer first needs them, and what recent viewers
 * see of those. Viewers who see the same share one set.
 */
export class IndexCache {
  readonly #catalog: Client<CatalogServiceDefinition>;
  /** A changed album is another object, so its old index is dropped with the old library. */
  readonly #rows = new WeakMap<Album, AlbumRows>();
  readonly #sets = new LRUCache<string, PhotoSet>({
    max: 200,
    maxSize: CACHED_PHOTOS,
    sizeCalculation: ({ size }) => Math.min(size + 1, CACHED_PHOTOS),
    ttl: UNUSED_MS,
    ttlAutopurge: true,
    updateAgeOnGet: true,
  });
  readonly #making = new Map<string, Promise<PhotoSet>>();
  #lastCall: Promise<unknown> = Promise.resolve();
  #searches = 0;

  constructor(catalog: Client<CatalogServiceDefinition>) {
    this.#catalog = catalog;
  }

  /** `key` is the same for the same holdings, and for no others. */
  async setOf(key: string, holdings: () => Holding[]): Promise<PhotoSet> {
    const known = this.#sets.get(key);
    if (known) return known;
    const making =
      this.#making.get(key) ?? this.#make(key, holdings()).finally(() => this.#making.delete(key));
    this.#making.set(key, making);
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(gatewayError('albums-being-indexed')), PATIENCE_MS);
      making.finally(() => clearTimeout(timer)).then(resolve, reject);
    });
  }

  /** Refuses at once while too many are running. */
  async searching<T>(search: () => Promise<T>): Promise<T> {
    if (this.#searches >= MAX_SEARCHES) throw gatewayError('too-many-searches');
    this.#searches++;
    try {
      return await search();
    } finally {
      this.#searches--;
    }
  }

  async #make(key: string, holdings: Holding[]): Promise<PhotoSet> {
    const lacks = (album: Album): boolean => !this.#rows.has(album);
    const albums = holdings.map(({ album }) => album);
    for (let wanted = albums.filter(lacks); wanted.length > 0; wanted = wanted.filter(lacks)) {
      // One call at a time, so that two viewers never have one album indexed twice.
      const call = this.#lastCall.then(() => this.#fetch(wanted.slice(0, ALBUMS_A_CALL).filter(lacks)));
      this.#lastCall = call.catch(() => undefined);
      await call;
      await yieldToEventLoop();
    }
    const set = PhotoSet.of(holdings, (album) => this.#rows.get(album));
    this.#sets.set(key, set);
    return set;
  }

  async #fetch(albums: Album[]): Promise<void> {
    if (albums.length === 0) return;
    const request = {
      albumIds: albums.map(({ id }) => id),
      revisions: albums.map(({ revision }) => revision),
    };
    const { indexes } = await this.#catalog.GetAlbumIndexes(request, DEADLINE);
    indexes.forEach((index, place) => {
      const album = albums[place];
      if (album) this.#rows.set(album, rowsOf(album, index));
    });
  }
}
