import type { AlbumSource, Media, Original, Photo, ScanNote } from '../generated/catalog.js';
import { indexBy } from '../platform/index-by.js';
import { displayKey, nameOf } from '../platform/storage/keys.js';
import type { ObjectInfo } from '../platform/storage/storage.js';
import { findPairs } from './diff/pairs.js';
import type { ReadFile } from './file-reader.js';
import type { LibraryListing } from './listing.js';
import type { Memo, Reading } from './memo.js';
import { datePhoto, describeAlbum, type Placement, type Rules } from './naming/rules.js';

/** A file that is to be a photo. Its other fingerprints are those of the files that are paired with it. */
export type Item = Omit<Photo, 'id' | 'albumId' | 'missing' | 'addedAt'> & {
  original: Original;
  media: Media;
};

export interface FolderContents extends Memo {
  path: string;
  albums: { source: AlbumSource; items: Item[] }[];
  /** Whether all of it could be read. If not, the next scan looks again. */
  complete: boolean;
}

export interface FolderSurroundings {
  listing: LibraryListing;
  rules: Rules;
  read: ReadFile;
  full: boolean;
}

interface Found {
  name: string;
  placement: Placement;
  original: Original;
  media: Media;
}

function albumOf(
  path: string,
  files: [Found, ...Found[]],
  contents: FolderContents,
): FolderContents['albums'][number] {
  const pairs = findPairs(files);
  const companions = indexBy(pairs, ([, shown]) => [shown]);
  const items: Item[] = [];
  for (const file of files) {
    const { name, placement, original, media } = file;
    if (pairs.has(file)) {
      contents.asides.push({ original, media });
      continue;
    }
    const { takenAt, problem } = datePhoto(original.key, placement, media.capturedAt);
    if (problem) contents.problems.push({ path: original.key, message: problem });
    const otherFingerprints = (companions.get(file) ?? []).map(([paired]) => paired.original.fingerprint);
    items.push({
      filename: displayKey(name),
      original,
      media,
      takenAt,
      otherFingerprints,
      takenPrecision: 'DATE_PRECISION_UNSPECIFIED',
      sequence: 0,
      versions: [],
      role: 'VERSION_ROLE_UNSPECIFIED',
      versionChosen: false,
      formerIds: [],
      missingSince: 0,
    });
  }
  const { source, problem } = describeAlbum({
    path,
    placement: files[0].placement,
    takenAts: items.map(({ takenAt }) => takenAt),
    modifiedAt: files.reduce((oldest, { original }) => Math.min(oldest, original.modifiedAt), Infinity),
  });
  if (problem) contents.problems.push({ path, message: problem });
  return { source, items };
}

/** Works out what a folder holds. It reads only the files that neither its photos nor its memo account for. */
export async function readFolder(
  path: string,
  photos: readonly Photo[],
  memo: Memo,
  { listing, rules, read, full }: FolderSurroundings,
): Promise<FolderContents> {
  const contents: FolderContents = { path, albums: [], problems: [], asides: [], complete: true };
  const stored = photos.flatMap(({ original, media }) => (original && media ? { original, media } : []));
  const earlier = indexBy<Reading, string>([...stored, ...memo.asides], (reading) => [
    'refusal' in reading ? reading.key : reading.original.key,
  ]);

  async function readingOf(file: ObjectInfo, problems: ScanNote[]): Promise<Reading | undefined> {
    const before = earlier.get(file.key) ?? [];
    const same = before.find(
      (each) => ('refusal' in each ? each.version : each.original.storageVersion) === file.version,
    );
    const reading = same && !full ? same : await read(file);
    if (!('postponed' in reading)) return reading;
    contents.complete = false;
    problems.push({ path: file.key, message: reading.postponed });
    return before.find((each) => 'media' in each);
  }

  const unseen = [...earlier].filter(([key]) => listing.isUnreadable(key));
  if (unseen.length > 0) contents.complete = false;
  const outcomes = await Promise.all([
    ...listing.files(path).map(async (file) => {
      const placement = rules.place(file.key);
      const problems =
        placement === 'unmatched' ? [{ path: file.key, message: 'No pattern matches this file.' }] : [];
      return {
        placement,
        problems,
        reading: typeof placement === 'string' ? undefined : await readingOf(file, problems),
      };
    }),
    // What cannot be looked at stays as it was.
    ...unseen.map(([key, [reading]]) =>
      Promise.resolve({ placement: rules.place(key), problems: [], reading }),
    ),
  ]);

  const found: Found[] = [];
  for (const { placement, problems, reading } of outcomes) {
    contents.problems.push(...problems);
    if (!reading || typeof placement === 'string') continue;
    if ('media' in reading) found.push({ placement, name: nameOf(reading.original.key), ...reading });
    else {
      contents.asides.push(reading);
      contents.problems.push({ path: reading.key, message: reading.refusal });
    }
  }
  for (const [first, ...others] of indexBy(found, ({ placement }) => [placement.category]).values()) {
    if (first) contents.albums.push(albumOf(path, [first, ...others], contents));
  }
  return contents;
}
