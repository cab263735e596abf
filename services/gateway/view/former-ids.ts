import type { Album, CatalogServiceDefinition } from '../../generated/catalog.js';
import { idsWithFormerIds } from '../../media/manifest.js';
import { inBatches } from '../../platform/batches.js';
import type { Client } from '../../platform/rpc/peers.js';
import type { Library } from './library.js';

type Pair = [formerId: number, shotId: number];

/**
 * Finds the shots that former photos have become versions of. The manifests say which shots have former ids, and
 * their records are read when an unknown id is first asked for: once an album, and again when it changes.
 */
export class FormerIds {
  readonly #catalog: Client<CatalogServiceDefinition>;
  readonly #byAlbum = new WeakMap<Album, Pair[]>();
  readonly #byLibrary = new WeakMap<Library, Promise<ReadonlyMap<number, number>>>();

  constructor(catalog: Client<CatalogServiceDefinition>) {
    this.#catalog = catalog;
  }

  /** The id of the shot, by former id. */
  of(library: Library): Promise<ReadonlyMap<number, number>> {
    let reading = this.#byLibrary.get(library);
    if (!reading) {
      this.#byLibrary.set(library, (reading = this.#read(library)));
      reading.catch(() => this.#byLibrary.delete(library));
    }
    return reading;
  }

  async #read({ albums }: Library): Promise<ReadonlyMap<number, number>> {
    const pairs: Pair[][] = [];
    for (const album of albums) pairs.push(this.#byAlbum.get(album) ?? (await this.#readAlbum(album)));
    return new Map(pairs.flat());
  }

  async #readAlbum(album: Album): Promise<Pair[]> {
    const pairs: Pair[] = [];
    for (const ids of inBatches(idsWithFormerIds(album.roster), 1000)) {
      for (const { id, formerIds } of (await this.#catalog.GetPhotos({ ids })).photos) {
        for (const formerId of formerIds) pairs.push([formerId, id]);
      }
    }
    this.#byAlbum.set(album, pairs);
    return pairs;
  }
}
