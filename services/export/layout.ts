import { createHash } from 'node:crypto';
import type { Original } from '../generated/catalog.js';
import { CLEANING_VERSION } from '../media/location/clean.js';
import { type Folder, pathNamer } from './names.js';

/** Part of every ETag. Raise it when the same photos would give other bytes, or resumed downloads break. */
const FORMAT = 1;

// What archiver writes around a stored stream, in bytes and without the name. package.json pins its version
// for the sake of these: before changing that, see FORMAT.
const LOCAL_HEADER = 30;
const DESCRIPTOR = 16;
const DESCRIPTOR_64 = 24;
const CENTRAL_HEADER = 46;
const CENTRAL_EXTRA_64 = 28;
const END = 22;
const END_64 = 76;
const MAX_32 = 0xffff_ffff;
const MAX_16 = 0xffff;

/** Without its location, or a rendition in its place: `original` then describes that file, in the cache. */
type Form = 'cleaned' | 'substitute';

export interface Item {
  photoId: number;
  contentType: string;
  filename: string;
  /** Unset at the top of the archive. */
  folder?: Folder;
  /** The camera's wall clock, or empty. */
  takenAt: string;
  original: Original;
  /** Unset: as it is. */
  form?: Form;
}

export interface Entry {
  name: string;
  /** ZIP knows no time zone, so a wall clock is written as if it were UTC. */
  time: number;
  /** Of its header in the archive. */
  offset: number;
  original: Original;
  form?: Form;
}

export interface Layout {
  entries: Entry[];
  /** Where the central directory starts. */
  directoryAt: number;
  size: number;
  etag: string;
  modifiedAt: number;
}

/** Works out an archive's names, exact length and identity without reading a file. */
export function layOut(items: readonly Item[]): Layout {
  const nameOf = pathNamer();
  const identity = createHash('sha256').update(String(FORMAT));
  let directoryAt = 0;
  let directory = 0;
  let newest = 0;

  const entries = items.map(({ filename, folder, takenAt, original, form }) => {
    const name = nameOf(filename, folder);
    const time = takenAt ? Date.parse(`${takenAt}Z`) || 0 : original.modifiedAt;
    const offset = directoryAt;
    const nameBytes = Buffer.byteLength(name);
    const large = original.size > MAX_32;
    directoryAt += LOCAL_HEADER + nameBytes + original.size + (large ? DESCRIPTOR_64 : DESCRIPTOR);
    directory += CENTRAL_HEADER + nameBytes + (large || offset > MAX_32 ? CENTRAL_EXTRA_64 : 0);
    newest = Math.max(newest, original.modifiedAt);
    identity.update(JSON.stringify([name, time, original.size, original.contentVersion]));
    if (form) identity.update(`${form} ${CLEANING_VERSION}`);
    return { name, time, offset, original, form };
  });

  const zip64 = entries.length > MAX_16 || directoryAt > MAX_32 || directory > MAX_32;
  const digest = identity.digest();
  return {
    entries,
    directoryAt,
    size: directoryAt + directory + END + (zip64 ? END_64 : 0),
    etag: digest.toString('hex', 0, 16),
    // Some clients resume by date alone, and hiding a photo changes no file's date. So the date is set
    // back by up to 18 hours that depend on the contents.
    modifiedAt: Math.max(0, newest - digest.readUInt16BE(16) * 1000),
  };
}
