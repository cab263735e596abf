import type { PhotoScope, QueryPhotosRequest, QueryPhotosResponse } from '../generated/catalog.js';
import { manifestIds } from '../media/manifest.js';
import { searchWords } from '../platform/text.js';
import { catalogError } from './error-codes.js';
import type { AlbumStore, CatalogStore } from './store/store.js';

const MAX_WORDS_LENGTH = 1000;

const NO_PHOTOS: PhotoScope = { everything: false, albumIds: [], excludedPhotoIds: [], includedPhotoIds: [] };

function wordsOf(query: string): string[] {
  return [...new Set(searchWords(query.replaceAll('\0', ' ')))];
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
export async function queryPhotos(
  { finder, albums }: CatalogStore,
  request: QueryPhotosRequest,
): Promise<QueryPhotosResponse> {
  if (request.words.length > MAX_WORDS_LENGTH)
    throw catalogError('words-too-long', { limit: MAX_WORDS_LENGTH });
  const words = wordsOf(request.words);
  const order = [...new Set(request.albumIds)];
  if (words.length === 0 || order.length === 0) return { photoIds: [], total: 0, albumIds: [] };

  const matches = await finder.idsByAlbum({ scope: request.scope ?? NO_PHOTOS, words, albumIds: order });
  const photoIds: number[] = [];
  let total = 0;
  for (const albumId of order) {
    const ids = matches.get(albumId) ?? [];
    const start = Math.max(0, request.offset - total);
    const room = request.limit - photoIds.length;
    if (room > 0 && start < ids.length) {
      photoIds.push(...(await inManifestOrder(albums, albumId, ids)).slice(start, start + room));
    }
    total += ids.length;
  }
  return { photoIds, total, albumIds: order.filter((id) => matches.has(id)) };
}

/** Every match in the catalog, in no order. */
export async function searchPhotos({ finder }: CatalogStore, query: string): Promise<number[]> {
  const words = wordsOf(query);
  if (words.length === 0) return [];
  return [...(await finder.idsByAlbum({ scope: { ...NO_PHOTOS, everything: true }, words })).values()].flat();
}
