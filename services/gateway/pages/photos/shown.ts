import type { DatePrecision, Exposure } from '../../../generated/catalog.js';
import type { Size } from '../../../media/orientation.js';
import { type Tile, tileOf } from '../../../media/tiles.js';
import type { Translator } from '../../../i18n/translator.js';
import type { Location } from '../../view/finder/types.js';
import type { View, VisiblePhoto } from '../../view/view.js';
import { pageOfItems, PHOTOS_PER_PAGE, type Slice } from '../paging.js';

/** A photo with what a grid and the lightbox show of it. Its `clip` is empty unless the viewer may play it. */
export interface Listed extends VisiblePhoto, Omit<Tile, 'hasPosition' | 'clipShown'> {
  /** It has a position, and the viewer may know it. */
  located: boolean;
}

/** A photo with all that visitors may know of it. The catalog's record also holds its storage key. */
export interface Shown extends Listed {
  takenAt: string;
  takenPrecision: DatePrecision | undefined;
  caption: string;
  keywords: string[];
  people: string[];
  camera: string;
  lens: string;
  exposure: Exposure | undefined;
  /** Its position and place, if it has them and the viewer may know them. */
  locate: (language: string) => Location | undefined;
}

/** For a photo whose size is not known. */
const USUAL_SIZE: Size = { width: 1500, height: 1000 };

export function sizeOf(photo: Listed): Size {
  return photo.width && photo.height ? photo : USUAL_SIZE;
}

/** One that a running scan has just changed has no tile. It keeps its place, without its details. */
function listedOf(view: View, photo: VisiblePhoto, tile: Tile | undefined): Listed {
  // Field by field, since a spread takes Node.js 20 many times as long.
  return {
    id: photo.id,
    contentVersion: photo.contentVersion,
    video: photo.video,
    transparent: photo.transparent,
    animated: photo.animated,
    album: photo.album,
    download: photo.download,
    cleaned: photo.cleaned,
    width: tile?.width ?? 0,
    height: tile?.height ?? 0,
    bytes: tile?.bytes ?? 0,
    filename: tile?.filename ?? '',
    contentType: tile?.contentType ?? '',
    label: tile?.label ?? '',
    seconds: tile?.seconds ?? 0,
    clip: tile?.clip && view.playsClip(tile.clipShown) ? tile.clip : '',
    located: tile?.hasPosition === true && view.finder.locates(photo.id),
  };
}

const visible = (view: View, ids: readonly number[]): VisiblePhoto[] =>
  ids.map((id) => view.photo(id)).filter((photo) => photo !== undefined);

export async function listPhotos(view: View, ids: readonly number[]): Promise<Listed[]> {
  const photos = visible(view, ids);
  const tiles = await view.tiles(ids);
  return photos.map((photo) => listedOf(view, photo, tiles.get(photo.id)));
}

export async function showPhotos(view: View, ids: readonly number[]): Promise<Shown[]> {
  const records = new Map((await view.details(ids)).map((record) => [record.id, record]));
  return visible(view, ids).map((photo) => {
    const record = records.get(photo.id);
    const media = record?.media;
    return Object.assign(listedOf(view, photo, record && tileOf(record)), {
      takenAt: record?.takenAt ?? '',
      takenPrecision: record?.takenPrecision,
      caption: media?.caption ?? '',
      keywords: media?.keywords ?? [],
      people: media?.people ?? [],
      camera: media?.camera ?? '',
      lens: media?.lens ?? '',
      exposure: media?.exposure ?? undefined,
      locate: (language: string) => record && view.finder.locations([record], language).get(photo.id),
    });
  });
}

export async function pageOfPhotos(
  view: View,
  ids: readonly number[],
  asked: string | null,
): Promise<Slice<Listed>> {
  const slice = pageOfItems(ids, PHOTOS_PER_PAGE, asked);
  return { ...slice, items: await listPhotos(view, slice.items) };
}

/** What stands for it in words. */
export function labelOf(photo: Listed, t: Translator): string {
  const name = photo.label || photo.filename;
  return photo.video ? t('Video: {name}', { name }) : name || t('Photo');
}

/** As 0:42 or 1:02:03. */
export function clockOf(seconds: number): string {
  const whole = Math.max(1, Math.round(seconds));
  const two = (value: number): string => String(Math.floor(value) % 60).padStart(2, '0');
  const minutes = whole < 3600 ? Math.floor(whole / 60) : `${Math.floor(whole / 3600)}:${two(whole / 60)}`;
  return `${minutes}:${two(whole)}`;
}
