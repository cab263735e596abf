import { LRUCache } from 'lru-cache';
import type { Album, CatalogServiceDefinition } from '../../generated/catalog.js';
import { manifestIds, manifestLength } from '../../media/manifest.js';
import { readPlaceholders } from '../../media/placeholder.js';
import { MAX_ALBUM_TILES, type Tile, unpackTiles } from '../../media/tiles.js';
import { inBatches } from '../../platform/batches.js';
import type { Client } from '../../platform/rpc/peers.js';
import { isUnknownCall } from '../../platform/rpc/status-names.js';

/** About 400 albums of 200 photos. */
const MAX_BYTES = 8_000_000;
/** What the catalog lacked is asked for again after this long. It gains both without a new revision. */
const ASK_AGAIN_MS = 5000;
/** A page is whole without placeholders, so it does not wait long for them. */
const PLACEHOLDER_DEADLINE = { deadlineMs: 1000 };

interface Entry {
  revision: number;
  tiles: Buffer;
  placeholders: Buffer;
  askedAt: number;
}

export interface PlacedPhoto {
  id: number;
  albumId: number;
  contentVersion: string;
}

const isFresh = ({ askedAt }: Entry): boolean => performance.now() - askedAt < ASK_AGAIN_MS;

/**
 * The tiles and placeholders of the albums that were opened last, whoever may see them. They stay packed, at about
 * 90 bytes a photo. Routes reach them through a View.
 */
export class TileCache {
  readonly #catalog: Client<CatalogServiceDefinition>;
  readonly #entries = new LRUCache<number, Entry>({
    maxSize: MAX_BYTES,
    sizeCalculation: ({ tiles, placeholders }) => tiles.length + placeholders.length + 2000,
  });

  constructor(catalog: Client<CatalogServiceDefinition>) {
    this.#catalog = catalog;
  }

  /** Undefined if the catalog has none of this revision of the album. */
  async tiles(album: Album): Promise<Tile[] | undefined> {
    const { id, revision, roster } = album;
    if (manifestLength(roster) > MAX_ALBUM_TILES) return undefined;
    let entry = this.#entries.get(id);
    if (entry?.revision !== revision || (entry.tiles.length === 0 && !isFresh(entry))) {
      this.#entries.set(id, (entry = await this.#read(album)));
    }
    return entry.tiles.length > 0 ? unpackTiles(entry.tiles) : undefined;
  }

  /** By id, for those that have one of this very content. */
  async placeholders(photos: readonly PlacedPhoto[]): Promise<Map<number, string>> {
    const found = new Map<number, string>();
    const wanted: PlacedPhoto[] = [];
    const readers = new Map<number, ReturnType<typeof readPlaceholders>>();
    for (const photo of photos) {
      const entry = this.#entries.peek(photo.albumId);
      if (!entry || entry.tiles.length === 0) {
        wanted.push(photo);
        continue;
      }
      let read = readers.get(photo.albumId);
      if (!read) readers.set(photo.albumId, (read = readPlaceholders(entry.placeholders)));
      const placeholder = read(photo.id, photo.contentVersion);
      if (placeholder) found.set(photo.id, placeholder);
      else if (!isFresh(entry)) wanted.push(photo);
    }
    for (const batch of inBatches(wanted, 1000)) await this.#askFor(batch, found);
    return found;
  }

  async #askFor(photos: readonly PlacedPhoto[], found: Map<number, string>): Promise<void> {
    const answer = await this.#catalog
      .GetPlaceholders({ photoIds: photos.map(({ id }) => id) }, PLACEHOLDER_DEADLINE)
      .catch(() => undefined);
    if (!answer) return;
    const read = readPlaceholders(answer.records);
    for (const { id, albumId, contentVersion } of photos) {
      const placeholder = read(id, contentVersion);
      if (!placeholder) continue;
      found.set(id, placeholder);
      // The album has more than its entry, so the next view reads it anew.
      if (this.#entries.peek(albumId)?.tiles.length) this.#entries.delete(albumId);
    }
  }

  async #read({ id, revision, roster }: Album): Promise<Entry> {
    const { tiles, placeholders } = await this.#catalog
      .GetAlbumTiles({ albumId: id, revision, photoIds: manifestIds(roster) })
      .catch((error: unknown) => {
        // During an upgrade the catalog may be of the first release.
        if (!isUnknownCall(error)) throw error;
        return { tiles: Buffer.alloc(0), placeholders: Buffer.alloc(0) };
      });
    return { revision, tiles, placeholders, askedAt: performance.now() };
  }
}
