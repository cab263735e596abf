import type { Album, EditAlbumRequest } from '../generated/catalog.js';
import { catalogError } from './error-codes.js';
import type { AlbumEdits, AlbumRecord, AlbumStore } from './store/store.js';

export const TEXT_LIMITS = { name: 300, category: 300, description: 10_000 } as const;

export function albumOf({ id, revision, source, edits, missing, addedAt, roster }: AlbumRecord): Album {
  const { name, date, category } = source;
  const span = edits.date
    ? ({ datePrecision: 'DATE_PRECISION_DAY', endDate: '' } as const)
    : { datePrecision: source.datePrecision, endDate: source.endDate };
  const scanned = { name, date, category, description: '', coverPhotoId: 0 };
  return { id, revision, ...scanned, ...span, ...edits, source, missing, addedAt, roster };
}

/** Gives an album as it should be, or undefined to leave it. */
export type AlbumChanger = (
  album: AlbumRecord | undefined,
) => Omit<AlbumRecord, 'revision' | 'rosterRevision'> | undefined;

function changed(before: AlbumRecord | undefined, change: AlbumChanger): AlbumRecord | undefined {
  const album = change(before);
  if (!album) return undefined;
  // The clock keeps revisions apart even from those of a database that this one was restored over.
  const revision = Math.max(Date.now(), (before?.revision ?? 0) + 1);
  const rosterRevision = before?.roster.equals(album.roster) ? before.rosterRevision : revision;
  return { ...album, revision, rosterRevision };
}

/** Changes an album, and starts again if another writer came between. */
export async function changeAlbum(
  albums: AlbumStore,
  id: number,
  change: AlbumChanger,
): Promise<AlbumRecord | undefined> {
  for (;;) {
    const [before] = await albums.get([id]);
    const after = changed(before, change);
    if (!after) return before;
    if (await albums.swap(after, before?.revision)) return after;
  }
}

/** The same for several albums, by their ids, in one write where no other writer comes between. */
export async function changeAlbums(
  albums: AlbumStore,
  changes: ReadonlyMap<number, AlbumChanger>,
): Promise<void> {
  const stored = new Map((await albums.get([...changes.keys()])).map((album) => [album.id, album]));
  const writes = [...changes].flatMap(([id, change]) => {
    const after = changed(stored.get(id), change);
    return after ? { id, change, after } : [];
  });
  const written = await albums.swapEach(writes.map(({ id, after }) => [after, stored.get(id)?.revision]));
  for (const [index, { id, change }] of writes.entries())
    if (!written[index]) await changeAlbum(albums, id, change);
}

function checkEdits(request: EditAlbumRequest): void {
  for (const field of ['name', 'category', 'description'] as const) {
    const limit = TEXT_LIMITS[field];
    if ([...(request[field] ?? '')].length > limit) {
      throw catalogError(`album-${field}-too-long`, { limit });
    }
  }
  const { date } = request;
  if (date && !(/^\d{4}-\d\d-\d\d$/.test(date) && new Date(date).toJSON()?.startsWith(date))) {
    throw catalogError('album-date-invalid');
  }
}

export async function editAlbum(albums: AlbumStore, request: EditAlbumRequest): Promise<Album> {
  checkEdits(request);
  const fields = ['name', 'date', 'category', 'description', 'coverPhotoId'] as const;
  const edited = await changeAlbum(albums, request.id, (album) => {
    if (!album) return undefined;
    const values = fields.map((field) => [field, request[field] ?? album.edits[field]]);
    return { ...album, edits: Object.fromEntries(values.filter(([, value]) => value)) as AlbumEdits };
  });
  if (!edited) throw catalogError('album-not-found');
  return albumOf(edited);
}
