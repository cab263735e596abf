import type { Album } from '../../generated/catalog.js';
import { manifestIds } from '../../media/manifest.js';

/** Ids are dense but for gaps that an import can leave, so the index is arrays in pages of this many. */
const PAGE = 4096;

type Listed = Pick<Album, 'id' | 'roster'>;

const pageOf = (photoId: number): number => Math.floor(photoId / PAGE);
const slotOf = (photoId: number): number => (photoId % PAGE) * 2;

/** For each photo, its album's id and its place in the manifest. It never changes, since requests in hand use it. */
export class PhotoIndex {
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
