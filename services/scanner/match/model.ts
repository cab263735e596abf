// What matching and planning work on. A scan may hold a million of these, so they are small.
import type { AlbumSource, Media, Original, Photo } from '../../generated/catalog.js';
import { folderOf, keyIn, nameOf } from '../../platform/storage/keys.js';
import { normalised } from '../naming/keys.js';

/** What a file is recognised by. */
export interface FileTraits extends Pick<
  Original,
  'storageVersion' | 'modifiedAt' | 'contentVersion' | 'fingerprint' | 'pictureDigest'
> {
  name: string;
  /** The second at which it was taken. Empty when unknown. */
  moment: string;
  camera: string;
}

/** The files of one shot. The one that is shown comes first. */
export interface ShotTraits {
  folder: string;
  files: [FileTraits, ...FileTraits[]];
  rejected: boolean;
}

/** A photo as the catalog has it. An imported one that no scan has read has an empty fingerprint. */
export interface KnownPhoto
  extends
    ShotTraits,
    Pick<
      Photo,
      | 'id'
      | 'albumId'
      | 'missing'
      | 'missingSince'
      | 'addedAt'
      | 'otherFingerprints'
      | 'formerIds'
      | 'versionChosen'
      | 'clipShown'
    > {}

/** A shot as the storage has it now. */
export interface ScannedShot extends ShotTraits {
  /** The photo whose record already says all of this, or 0. */
  storedAs: number;
  /** An earlier scan saw this very file, and could not read it. */
  newlyReadable: boolean;
}

/** The shots of one folder and category. */
export interface ScannedAlbum {
  source: AlbumSource;
  /** Nothing but its files' modification times gave its date. */
  datedByFiles: boolean;
  shots: ScannedShot[];
  /** How many more photos it has, which are known to be unchanged and were not looked at. */
  untouched: number;
}

const NONE: never[] = [];

/** A day, or a midnight, is given to scanned prints by the hundred, and so tells no shot from another. */
function momentOf(media: Media): string {
  const { capturedAt, capturedFrom } = media.ownDate?.capturedAt ? media.ownDate : media;
  return capturedAt.endsWith('T00:00:00') || capturedFrom === 'CAPTURE_SOURCE_MODIFIED' ? '' : capturedAt;
}

function fileTraitsOf({ original, media }: Pick<Photo, 'original' | 'media'>): FileTraits {
  return {
    name: nameOf(original?.key ?? ''),
    storageVersion: original?.storageVersion ?? '',
    modifiedAt: original?.modifiedAt ?? 0,
    contentVersion: original?.contentVersion ?? '',
    fingerprint: original?.fingerprint ?? '',
    pictureDigest: original?.pictureDigest ?? '',
    moment: media ? momentOf(media) : '',
    camera: media?.camera ?? '',
  };
}

export function filesOf(photo: Pick<Photo, 'original' | 'media' | 'versions'>): ShotTraits['files'] {
  return [fileTraitsOf(photo), ...photo.versions.map(fileTraitsOf)];
}

export const isRejected = (media: Media | null): boolean => media !== null && media.rating < 0;

export function knownPhotoOf(photo: Photo): KnownPhoto {
  const { id, albumId, missing, missingSince, addedAt, otherFingerprints, formerIds, versionChosen } = photo;
  return {
    id,
    albumId,
    missing,
    missingSince,
    addedAt,
    versionChosen,
    clipShown: photo.clipShown,
    otherFingerprints: otherFingerprints.length > 0 ? otherFingerprints : NONE,
    formerIds: formerIds.length > 0 ? formerIds : NONE,
    folder: folderOf(photo.original?.key ?? ''),
    files: filesOf(photo),
    rejected: isRejected(photo.media),
  };
}

export const keyOfShot = ({ folder, files }: ShotTraits): string => keyIn(folder, files[0].name);

/** An import names a file by its path in normal form. */
export const importedKey = (folder: string, { name }: FileTraits): string => normalised(keyIn(folder, name));

/** The same only for a file that nobody has touched, though its folder may have been renamed. */
export const fileIdentity = ({ name, storageVersion, modifiedAt }: FileTraits): string =>
  `${name}\0${storageVersion}\0${modifiedAt}`;

/** Where one of the two has no picture digest, this rests on the size and the first 64 KiB alone. */
export function haveSameContent(a: FileTraits, b: FileTraits): boolean {
  const comparable = a.pictureDigest !== '' && b.pictureDigest !== '';
  return a.fingerprint === b.fingerprint && (!comparable || a.pictureDigest === b.pictureDigest);
}

/** The same content, but perhaps for its tags. */
export function haveSamePicture(a: FileTraits, b: FileTraits): boolean {
  return haveSameContent(a, b) || (a.pictureDigest !== '' && a.pictureDigest === b.pictureDigest);
}

/** An export may drop the camera's name, so only two different names count. */
export function camerasDiffer(a: FileTraits, b: FileTraits): boolean {
  return a.camera !== '' && b.camera !== '' && a.camera !== b.camera;
}

export function momentsDiffer(a: FileTraits, b: FileTraits): boolean {
  return a.moment !== '' && b.moment !== '' && a.moment !== b.moment;
}
