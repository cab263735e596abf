import type { Translator } from '../../../i18n/translator.js';
import { choosePreviews } from '../../../media/previews.js';
import type { View, VisibleAlbum, VisiblePhoto } from '../../view/view.js';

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
