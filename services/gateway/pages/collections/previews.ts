import type { Translator } from '../../../i18n/translator.js';
import type { View, VisiblePhoto } from '../../view/view.js';
import type { VisibleCollection, VisibleTree } from '../../view/visible-tree.js';
import { photoCount, previewsOf } from '../albums/previews.js';

/** The cover, then photos from albums spread over the collection. */
export function collectionPreviews(
  view: View,
  tree: VisibleTree,
  collection: VisibleCollection,
  count: number,
): VisiblePhoto[] {
  const cover = tree.cover(collection);
  if (!cover) return [];
  const albums = tree.albumsBelow(collection).filter((album) => view.photoCount(album) > 0);
  const taken = Math.min(count, albums.length);
  const others = Array.from({ length: taken }, (_, n) => albums[Math.floor((n * albums.length) / taken)])
    .flatMap((album) => (album ? previewsOf(view, album, Math.ceil(count / taken)) : []))
    .filter(({ id }) => id !== cover.id);
  return [cover, ...others].slice(0, count);
}

/** Without the album of the folder itself. With none, it shows as an album and hints at no closed folder. */
export function innerAlbumCount({ albumCount, ownAlbum }: VisibleCollection): number {
  return albumCount - (ownAlbum ? 1 : 0);
}

/** Its dates, and how many albums and photos this viewer sees in it. */
export function collectionSummary(tree: VisibleTree, collection: VisibleCollection, t: Translator): string {
  const { firstDate, lastDate, ownAlbum } = collection;
  const albums = innerAlbumCount(collection);
  const years = { date: firstDate, endDate: lastDate, datePrecision: 'DATE_PRECISION_YEAR' } as const;
  return [
    t.albumDate(ownAlbum && albums === 0 ? ownAlbum : years),
    albums > 0 && t.plural(albums, '{count} album', '{count} albums'),
    photoCount(tree.photoCount(collection), t),
  ]
    .filter(Boolean)
    .join(' · ');
}
