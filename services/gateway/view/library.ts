import type { Album } from '../../generated/catalog.js';
import { type ManifestEntry, manifestEntry } from '../../media/manifest.js';
import { PhotoIndex } from './photo-index.js';

const byName = new Intl.Collator('en');

function newestFirst(a: Album, b: Album): number {
  if (a.date !== b.date) return a.date < b.date ? 1 : -1;
  return byName.compare(b.name, a.name) || b.id - a.id;
}

/** The catalog's albums at one revision, whoever may see them. Routes reach it only through a View. */
export class Library {
  readonly revision: number;
  /** Newest first. */
  readonly albums: readonly Album[];
  readonly byId: ReadonlyMap<number, Album>;
  readonly #index: PhotoIndex;

  /** Albums that are the very objects of `previous` are not indexed again. */
  constructor(revision: number, albums: readonly Album[], previous?: Library) {
    this.revision = revision;
    this.albums = albums.toSorted(newestFirst);
    this.byId = new Map(albums.map((album) => [album.id, album]));
    this.#index = (previous ? previous.#index : new PhotoIndex()).changed(
      previous?.albums.filter((album) => this.byId.get(album.id) !== album) ?? [],
      albums.filter((album) => previous?.byId.get(album.id) !== album),
    );
  }

  find(photoId: number): { album: Album; entry: ManifestEntry } | undefined {
    const album = this.byId.get(this.#index.albumIdOf(photoId));
    return album && { album, entry: manifestEntry(album.roster, this.#index.positionOf(photoId)) };
  }
}
