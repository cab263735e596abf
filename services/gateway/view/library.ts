import type { Album } from '../../generated/catalog.js';
import { type ManifestEntry, manifestEntry, manifestIds } from '../../media/manifest.js';
import { CollectionTree } from './collection-tree.js';

/** Ids are dense but for gaps that an import can leave, so the index is arrays in pages of this many. */
const PAGE = 4096;

type Listed = Pick<Album, 'id' | 'roster'>;

const pageOf = (photoId: number): number => Math.floor(photoId / PAGE);
const slotOf = (photoId: number): number => (photoId % PAGE) * 2;

/** For each photo, its album's id and its place in the manifest. Requests in hand use it, so a change makes a new one. */
class PhotoIndex {
  readonly #pages: ReadonlyMap<number, Uint32Array>;

  constructor(pages: ReadonlyMap<number, Uint32Array> = new Map()) {
    this.#pages = pages;
  }

  /** 0 for a photo that is in no album. */
  albumIdOf(photoId: number): number {
    return this.#pages.get(pageOf(photoId))?.[slotOf(photoId)] ?? 0;
  }

  positionOf(photoId: number): number {
    return this.#pages.get(pageOf(photoId))?.[slotOf(photoId) + 1] ?? 0;
  }

  /** Shares the pages that stay as they are, so that a scan's step costs what it changed and no more. */
  changed(removed: readonly Listed[], added: readonly Listed[]): PhotoIndex {
    const pages = new Map(this.#pages);
    const put = (photoId: number, albumId: number, position: number): void => {
      const number = pageOf(photoId);
      let page = pages.get(number);
      if (!page || page === this.#pages.get(number)) {
        pages.set(number, (page = page?.slice() ?? new Uint32Array(PAGE * 2)));
      }
      page[slotOf(photoId)] = albumId;
      page[slotOf(photoId) + 1] = position;
    };
    for (const album of removed) {
      for (const id of manifestIds(album.roster)) if (this.albumIdOf(id) === album.id) put(id, 0, 0);
    }
    for (const album of added)
      manifestIds(album.roster).forEach((id, position) => put(id, album.id, position));
    return new PhotoIndex(pages);
  }
}

/** In natural order: Box 2 comes before Box 10. */
const byName = new Intl.Collator('en', { numeric: true });

function newestFirst(a: Album, b: Album): number {
  if (a.date !== b.date) return a.date < b.date ? 1 : -1;
  return byName.compare(b.name, a.name) || b.id - a.id;
}

/** The catalog's albums and collections at one revision, whoever may see them. Routes reach it through a View. */
export class Library {
  readonly revision: number;
  /** Newest first. */
  readonly albums: readonly Album[];
  readonly byId: ReadonlyMap<number, Album>;
  readonly collections: CollectionTree;
  readonly #index: PhotoIndex;

  /** Albums that are the very objects of `previous` are not indexed again. */
  constructor(
    revision: number,
    albums: readonly Album[],
    previous?: Library,
    collections = new CollectionTree(),
  ) {
    this.collections = collections;
    this.revision = revision;
    this.albums = albums.toSorted(newestFirst);
    this.byId = new Map(albums.map((album) => [album.id, album]));
    this.#index = (previous ? previous.#index : new PhotoIndex()).changed(
      previous?.albums.filter((album) => this.byId.get(album.id) !== album) ?? [],
      albums.filter((album) => previous?.byId.get(album.id) !== album),
    );
  }

  albumOf(photoId: number): Album | undefined {
    return this.byId.get(this.#index.albumIdOf(photoId));
  }

  find(photoId: number): { album: Album; entry: ManifestEntry } | undefined {
    const album = this.albumOf(photoId);
    return album && { album, entry: manifestEntry(album.roster, this.#index.positionOf(photoId)) };
  }
}
