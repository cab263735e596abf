import type { Translator } from '../../i18n/translator.js';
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

/** Its years, and how many albums and photos this viewer sees in it. Its own photos are no album of it. */
export function collectionSummary(tree: VisibleTree, collection: VisibleCollection, t: Translator): string {
  const { firstDate, lastDate, albumCount, ownAlbum } = collection;
  const albums = albumCount - (ownAlbum ? 1 : 0);
  return [
    t.albumDate({ date: firstDate, endDate: lastDate, datePrecision: 'DATE_PRECISION_YEAR' }),
    albums > 0 && t.plural(albums, '{count} album', '{count} albums'),
    photoCount(tree.photoCount(collection), t),
  ]
    .filter(Boolean)
    .join(' · ');
}
