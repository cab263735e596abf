import type { PhotoScope, QueryPhotosRequest, QueryPhotosResponse } from '../generated/catalog.js';
import { isOnEarth } from '../media/areas.js';
import { manifestIds } from '../media/manifest.js';
import type { GalleryError } from '../platform/errors.js';
import { searchWords } from '../platform/text.js';
import { catalogError } from './error-codes.js';
import { idOfDateKey } from './store/photo-fields.js';
import type { AlbumStore, CatalogStore, PhotoCriteria } from './store/store.js';

const MAX_WORDS_LENGTH = 1000;
const MOMENT = /^\d{4}(-\d\d(-\d\d(T\d\d:\d\d:\d\d)?)?)?$/;
/** The date key of a page's last photo. */
const DATE_CURSOR = /^[\d:T-]{0,19} [\da-f]{16}$/;
/** The album and the id of a page's last photo. */
const ALBUM_CURSOR = /^(\d{1,10}):(\d{1,10})$/;
/** Sorts after every character of a date key. */
const AFTER_ALL = '~';

const NO_PHOTOS: PhotoScope = { everything: false, albumIds: [], excludedPhotoIds: [], includedPhotoIds: [] };
const EMPTY_PAGE: QueryPhotosResponse = { photoIds: [], nextCursor: '', total: 0, albumIds: [] };

const unknownCursor = (): GalleryError => catalogError('cursor-invalid');

function wordsOf(query: string): string[] {
  return [...new Set(searchWords(query.replaceAll('\0', ' ')))];
}

function criteriaOf({ scope, words, takenFrom, takenTo, area, albumIds }: QueryPhotosRequest): PhotoCriteria {
  if (words.length > MAX_WORDS_LENGTH) throw catalogError('words-too-long', { limit: MAX_WORDS_LENGTH });
  if ([takenFrom, takenTo].some((moment) => moment !== '' && !MOMENT.test(moment))) {
    throw catalogError('query-date-invalid');
  }
  if (area && !isOnEarth(area)) {
    throw catalogError('area-invalid');
  }
  return {
    scope: scope ?? NO_PHOTOS,
    words: wordsOf(words),
    ...(albumIds.length > 0 && { albumIds }),
    // The keys of undated photos sort before "0".
    ...((takenFrom || takenTo) && { dateKeys: { above: takenFrom || '0', below: takenTo + AFTER_ALL } }),
    ...(area && { area }),
  };
}

async function pageByDate(
  { finder }: CatalogStore,
  criteria: PhotoCriteria,
  { order, cursor, offset, limit, skipTotal }: QueryPhotosRequest,
): Promise<QueryPhotosResponse> {
  if (offset > 0) throw catalogError('offset-with-date-order');
  if (cursor && !DATE_CURSOR.test(cursor)) throw unknownCursor();
  const direction = order === 'PHOTO_ORDER_NEWEST_FIRST' ? 'falling' : 'rising';
  const range = criteria.dateKeys ?? { above: '', below: AFTER_ALL };
  const rest = { ...range };
  if (cursor && direction === 'falling' && cursor < range.below) rest.below = cursor;
  if (cursor && direction === 'rising' && cursor > range.above) rest.above = cursor;
  // One more than the page tells whether another follows.
  const keys = await finder.dateKeys({ ...criteria, dateKeys: rest }, direction, limit + 1);
  return {
    photoIds: keys.slice(0, limit).map(idOfDateKey),
    nextCursor: keys.length > limit ? (keys[limit - 1] ?? '') : '',
    total: skipTotal ? 0 : await finder.count(criteria),
    albumIds: [],
  };
}

/** A photo that a running scan has stored, but not yet put in the manifest, comes last. */
async function inManifestOrder(albums: AlbumStore, albumId: number, ids: number[]): Promise<number[]> {
  if (ids.length < 2) return ids;
  const [album] = await albums.get([albumId]);
  const unlisted = new Set(ids);
  const listed = album ? manifestIds(album.roster).filter((id) => unlisted.delete(id)) : [];
  return listed.concat([...unlisted].sort((a, b) => a - b));
}

/** Only the albums that the page touches are put in order. */
async function pageByAlbum(
  { finder, albums }: CatalogStore,
  criteria: PhotoCriteria,
  request: QueryPhotosRequest,
): Promise<QueryPhotosResponse> {
  const order = [...new Set(request.albumIds)];
  const [cursorAlbum, cursorPhoto = 0] = ALBUM_CURSOR.exec(request.cursor)?.slice(1).map(Number) ?? [];
  const start = request.cursor ? order.indexOf(cursorAlbum ?? -1) : 0;
  if (start < 0) throw unknownCursor();
  if (order.length === 0) return EMPTY_PAGE;

  const matches = await finder.idsByAlbum(criteria);
  const page: { albumId: number; id: number }[] = [];
  let toSkip = request.offset;
  for (const albumId of order.slice(start)) {
    // One more than the page tells whether another follows.
    const room = request.limit + 1 - page.length;
    if (room === 0) break;
    let ids = matches.get(albumId) ?? [];
    if (toSkip < ids.length || albumId === cursorAlbum) ids = await inManifestOrder(albums, albumId, ids);
    // If the cursor's photo has gone, its album starts again: better a photo twice than one left out.
    if (albumId === cursorAlbum) ids = ids.slice(ids.indexOf(cursorPhoto) + 1);
    page.push(...ids.slice(toSkip, toSkip + room).map((id) => ({ albumId, id })));
    toSkip = Math.max(0, toSkip - ids.length);
  }
  const last = page.length > request.limit ? page[request.limit - 1] : undefined;
  return {
    photoIds: page.slice(0, request.limit).map(({ id }) => id),
    nextCursor: last ? `${last.albumId}:${last.id}` : '',
    total: request.skipTotal ? 0 : [...matches.values()].reduce((sum, ids) => sum + ids.length, 0),
    albumIds: order.filter((id) => matches.has(id)),
  };
}

export async function queryPhotos(
  store: CatalogStore,
  request: QueryPhotosRequest,
): Promise<QueryPhotosResponse> {
  const byDate = request.order === 'PHOTO_ORDER_NEWEST_FIRST' || request.order === 'PHOTO_ORDER_OLDEST_FIRST';
  if (!byDate && request.order !== 'PHOTO_ORDER_ALBUMS') throw catalogError('order-missing');
  const criteria = criteriaOf(request);
  // Words that fold to nothing, such as a lone accent, must not find every photo.
  if (request.words !== '' && criteria.words.length === 0) return EMPTY_PAGE;
  return (byDate ? pageByDate : pageByAlbum)(store, criteria, request);
}

/** Every match in the catalog, in no order. */
export async function searchPhotos({ finder }: CatalogStore, query: string): Promise<number[]> {
  const words = wordsOf(query);
  if (words.length === 0) return [];
  return [...(await finder.idsByAlbum({ scope: { ...NO_PHOTOS, everything: true }, words })).values()].flat();
}
