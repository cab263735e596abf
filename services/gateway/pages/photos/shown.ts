import type { DatePrecision, Exposure, Photo } from '../../../generated/catalog.js';
import type { Size } from '../../../media/orientation.js';
import type { Translator } from '../../../i18n/translator.js';
import type { Location } from '../../view/finder/types.js';
import type { View, VisiblePhoto } from '../../view/view.js';
import { pageOfItems, PHOTOS_PER_PAGE, type Slice } from '../paging.js';

/** A photo with what visitors may know of it. The catalog's record also holds its storage key. */
export interface Shown extends VisiblePhoto {
  /** Unset when the headers did not say. */
  size: Size | undefined;
  filename: string;
  contentType: string;
  bytes: number;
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
  seconds: number;
  /** The content version of its motion clip, if the viewer may play one. */
  clip: string | undefined;
}

/** For a photo whose size is not known. */
export const USUAL_SIZE: Size = { width: 1500, height: 1000 };

const LABEL_LENGTH = 200;

function shownOf(view: View, photo: VisiblePhoto, record: Photo | undefined): Shown {
  const media = record?.media;
  return {
    size: media?.width && media.height ? { width: media.width, height: media.height } : undefined,
    filename: record?.filename ?? '',
    contentType: media?.contentType ?? '',
    bytes: record?.original?.size ?? 0,
    takenAt: record?.takenAt ?? '',
    takenPrecision: record?.takenPrecision,
    caption: media?.caption ?? '',
    keywords: media?.keywords ?? [],
    people: media?.people ?? [],
    camera: media?.camera ?? '',
    lens: media?.lens ?? '',
    exposure: media?.exposure ?? undefined,
    locate: (language) => record && view.finder.locations([record], language).get(photo.id),
    seconds: media?.durationSeconds ?? 0,
    clip: record && view.clipOf(record)?.contentVersion,
    // Last, since Node.js 20 is many times slower to build an object that starts with a spread.
    ...photo,
  };
}

/** One that a running scan has just changed keeps its place, without its details. */
export async function showPhotos(view: View, ids: readonly number[]): Promise<Shown[]> {
  const records = new Map((await view.details(ids)).map((record) => [record.id, record]));
  return ids
    .flatMap((id) => view.photo(id) ?? [])
    .map((photo) => shownOf(view, photo, records.get(photo.id)));
}

export async function pageOfPhotos(
  view: View,
  ids: readonly number[],
  asked: string | null,
): Promise<Slice<Shown>> {
  const slice = pageOfItems(ids, PHOTOS_PER_PAGE, asked);
  return { ...slice, items: await showPhotos(view, slice.items) };
}

export function shortCaption({ caption }: Shown): string {
  return caption.length > LABEL_LENGTH ? `${caption.slice(0, LABEL_LENGTH).toWellFormed()}…` : caption;
}

/** What stands for it in words. */
export function labelOf(photo: Shown, t: Translator): string {
  const name = shortCaption(photo) || photo.filename;
  return photo.video ? t('Video: {name}', { name }) : name || t('Photo');
}

/** As 0:42 or 1:02:03. */
export function clockOf(seconds: number): string {
  const whole = Math.max(1, Math.round(seconds));
  const two = (value: number): string => String(Math.floor(value) % 60).padStart(2, '0');
  const minutes = whole < 3600 ? Math.floor(whole / 60) : `${Math.floor(whole / 3600)}:${two(whole / 60)}`;
  return `${minutes}:${two(whole)}`;
}
