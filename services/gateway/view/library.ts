import type { Album } from '../../generated/catalog.js';
import { type RosterEntry, rosterEntry, rosterIds } from '../../platform/media/roster.js';

/** Ids are dense but for gaps that an import can leave, so the index is arrays in pages of this many. */
const PAGE = 4096;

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
  /** For each photo, its album's id and its place in the roster. */
  readonly #places = new Map<number, Uint32Array>();

  constructor(revision: number, albums: readonly Album[]) {
    this.revision = revision;
    this.albums = albums.toSorted(newestFirst);
    this.byId = new Map(albums.map((album) => [album.id, album]));
    for (const album of albums) {
      rosterIds(album.roster).forEach((id, position) => {
        const number = Math.floor(id / PAGE);
        let page = this.#places.get(number);
        if (!page) this.#places.set(number, (page = new Uint32Array(PAGE * 2)));
        page[(id % PAGE) * 2] = album.id;
        page[(id % PAGE) * 2 + 1] = position;
      });
    }
  }

  find(photoId: number): { album: Album; entry: RosterEntry } | undefined {
    const page = this.#places.get(Math.floor(photoId / PAGE));
    const slot = (photoId % PAGE) * 2;
    const album = this.byId.get(page?.[slot] ?? 0);
    return album && { album, entry: rosterEntry(album.roster, page?.[slot + 1] ?? 0) };
  }
}
