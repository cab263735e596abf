import type { Translator } from '../../../i18n/translator.js';
import type { View, VisibleAlbum, VisiblePhoto } from '../../view/view.js';

/** The cover, then photos spread over the album, in album order. A cover that is not among `ids` is passed over. */
export function choosePreviews(ids: readonly number[], coverId: number, count: number): number[] {
  const cover = ids.includes(coverId) ? coverId : ids[0];
  if (cover === undefined || count === 0) return [];
  const rest = ids.filter((id) => id !== cover);
  const wanted = Math.min(count - 1, rest.length);
  const spread = Array.from(
    { length: wanted },
    (_, n) => rest[Math.floor(((n + 0.5) * rest.length) / wanted)],
  );
  return [cover, ...spread.filter((id) => id !== undefined)];
}

export function previewsOf(view: View, album: VisibleAlbum, count: number): VisiblePhoto[] {
  return choosePreviews(view.photoIds(album), album.coverPhotoId, count).flatMap(
    (id) => view.photo(id) ?? [],
  );
}

export function photoCount(count: number, t: Translator): string {
  return t.plural(count, '{count} photo', '{count} photos');
}

/** Its date, and how many photos this viewer sees in it. */
export function albumSummary(view: View, album: VisibleAlbum, t: Translator): string {
  return [t.albumDate(album), photoCount(view.photoCount(album), t)].filter(Boolean).join(' · ');
}
