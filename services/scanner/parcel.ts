import { isDeepStrictEqual } from 'node:util';
import type { Folder, Photo } from '../generated/catalog.js';
import { indexBy } from '../platform/index-by.js';
import { type Group, type Known, knownOf, traitsOf } from './diff/model.js';
import { pack, packMemo, unpack } from './memo.js';
import type { FolderContents, Item } from './read-folder.js';
import { MAX_NOTES } from './report.js';

/** A folder that has been read, and is yet to be compared and written. */
export interface Parcel {
  /** Its record for the catalog. */
  folder: Folder;
  albums: {
    source: FolderContents['albums'][number]['source'];
    /** `storedAs` is the photo whose record already says all this, or 0. */
    items: (Item & { storedAs: number })[];
  }[];
  /** What the catalog has in it. */
  known: Known[];
}

function says(photo: Photo, item: Item): boolean {
  return (
    photo.takenAt === item.takenAt &&
    photo.filename === item.filename &&
    isDeepStrictEqual(photo.original, item.original) &&
    isDeepStrictEqual(photo.media, item.media) &&
    item.otherFingerprints.every((fingerprint) => photo.otherFingerprints.includes(fingerprint))
  );
}

export function parcelOf(contents: FolderContents, photos: readonly Photo[], digest: string): Parcel {
  const { path, problems, asides, complete } = contents;
  const byKey = indexBy(photos, ({ original }) => [original?.key]);
  const storedAs = (item: Item): number =>
    byKey.get(item.original.key)?.find((photo) => says(photo, item))?.id ?? 0;
  return {
    folder: {
      path,
      digest: complete ? digest : '',
      problemCount: problems.length,
      memo: packMemo({ problems: problems.slice(0, MAX_NOTES), asides }),
    },
    albums: contents.albums.map(({ source, items }) => ({
      source,
      items: items.map((item) => ({ storedAs: storedAs(item), ...item })),
    })),
    known: photos.map((photo) => knownOf(photo, path)),
  };
}

/** In the order of its albums and their items. */
export function groupsOf({ folder: { path }, albums }: Parcel): Group[] {
  return albums.map(({ source, items }) => ({
    path,
    category: source.category,
    files: items.map((item) => traitsOf(item, path)),
  }));
}

/** Keeps a parcel, at about a tenth of its size, until the whole library has been read. */
export function shelve({ folder, ...rest }: Parcel): () => Parcel {
  const bytes = pack(rest);
  return () => ({ folder, ...(unpack(bytes) as Omit<Parcel, 'folder'>) });
}
