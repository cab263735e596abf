// The photos that stand for an album on its card. The gateway shows them, and the resizer renders them first.
import { integer, withDefault } from '../platform/settings/setting.js';

export const previewSettings = {
  GALLERY_PREVIEW_COUNT: withDefault(
    5,
    integer(0, 50, 'How many photos preview an album in lists, its cover included.'),
  ),
};

/** With fewer previews than this, each is shown larger than a `thumb`. */
export const FULL_MOSAIC = 5;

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

/** The preset for one of a card's `count` previews. */
export function presetOfPreview(index: number, count: number): string {
  if (count === 1) return 'standard';
  return index === 0 || count < FULL_MOSAIC ? 'tile2x' : 'thumb';
}
