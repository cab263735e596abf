import type { Media, Photo } from '../../generated/catalog.js';
import { folderOf, nameOf } from '../../platform/storage/keys.js';

/** What a photo or a file is recognised by. A scan may hold a million of these, so it is little. */
export interface Traits {
  folder: string;
  name: string;
  /** Empty for an imported photo that no scan has read. */
  fingerprint: string;
  /** Equal where the storage's version is too, as after a rename. */
  contentVersion: string;
  /** The moment and the camera, which an edit keeps. Empty when unknown. */
  shot: string;
  otherFingerprints: readonly string[];
}

/** A photo of the catalog whose file is to be found. */
export interface Known extends Traits {
  id: number;
  albumId: number;
  missing: boolean;
  addedAt: number;
}

/** The files of one folder and category, which make one album. */
export interface Group {
  path: string;
  category: string;
  files: Traits[];
}

const NONE: readonly string[] = [];

function shotOf(media: Media | null): string {
  return media?.capturedAt ? `${media.capturedAt} ${media.camera}` : '';
}

export const namesCamera = (shot: string): boolean => !shot.endsWith(' ');

/** `folder` lets the files of one folder share one string. */
export function traitsOf(
  photo: Pick<Photo, 'original' | 'media' | 'otherFingerprints'>,
  folder?: string,
): Traits {
  const { key = '', fingerprint = '', contentVersion = '' } = photo.original ?? {};
  return {
    folder: folder ?? folderOf(key),
    name: nameOf(key),
    fingerprint,
    contentVersion,
    shot: shotOf(photo.media),
    otherFingerprints: photo.otherFingerprints.length > 0 ? photo.otherFingerprints : NONE,
  };
}

export function knownOf(photo: Photo, folder?: string): Known {
  const { id, albumId, missing, addedAt } = photo;
  return { id, albumId, missing, addedAt, ...traitsOf(photo, folder) };
}
