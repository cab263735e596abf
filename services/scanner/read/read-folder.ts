// Turns the files of one folder into albums of shots, each with its date.
import { isDeepStrictEqual } from 'node:util';
import type { DatePrecision, Folder, Photo, ScanNote, VersionRole } from '../../generated/catalog.js';
import { indexBy } from '../../platform/index-by.js';
import { displayKey } from '../../platform/storage/keys.js';
import type { Growth } from '../list/folder-diff.js';
import { filesOf, isRejected, type KnownPhoto, knownPhotoOf, type ScannedAlbum } from '../match/model.js';
import { datePhotos } from '../naming/photo-dates.js';
import { describeAlbum } from '../naming/rules.js';
import { groupShots, type Shot } from '../naming/shots.js';
import { MAX_NOTES } from '../report.js';
import type { FolderFiles, ReadFile } from './read-files.js';
import { compress, decompress, LARGE_FOLDER_FILES, packScanCache } from './scan-cache.js';

/** The part of a photo's record that comes from the storage. */
export type ShotRecord = Pick<
  Photo,
  'filename' | 'original' | 'media' | 'takenAt' | 'takenPrecision' | 'sequence' | 'versions' | 'role'
>;

/** A folder that has been read, and is yet to be compared and written. */
export interface ScannedFolder {
  /** Its record for the catalog. */
  record: Folder;
  albums: ScannedAlbum[];
  /** What the catalog has in it. */
  known: KnownPhoto[];
  /** In the order of its albums and their shots. */
  shotRecords(): ShotRecord[][];
}

export interface FolderInput extends FolderFiles {
  path: string;
  /** The digest of `listing`, which is the text that lists its files. */
  digest: string;
  listing: Buffer;
  fileCount: number;
  /** The catalog's photos in it. */
  photos: readonly Photo[];
  /** Set where `files` are only those that it has gained. */
  growth: Growth | undefined;
  /** A photo that showed a file with this fingerprint in another place. */
  photoShowing: (fingerprint: string) => number | undefined;
  hasDecision: (photoId: number) => boolean;
}

type Day = [takenAt: string, precision: DatePrecision];

/**
 * Groups by the dates in the files, and not in their sidecars. A sidecar may correct the date of one version
 * alone, or serve two files that have nothing in common but their name.
 */
function groupByOwnDates(files: readonly ReadFile[]): Shot<ReadFile>[] {
  const asWritten = files.map((file) => {
    const { name, media } = file;
    return { name, media: media.ownDate ? { ...media, ...media.ownDate } : media, file };
  });
  return groupShots(asWritten).map(({ shown, others }) => ({
    shown: shown.file,
    others: others.map(({ role, file }) => ({ role, file: file.file })),
  }));
}

/**
 * Files that are photos of their own stay apart if the owner has decided anything about one of them. Joining
 * them would give one of them the other's access.
 */
function shotsOf(
  files: readonly ReadFile[],
  { photos, photoShowing, hasDecision }: FolderInput,
): Shot<ReadFile>[] {
  let idByKey: Map<string | undefined, number> | undefined;
  return groupByOwnDates(files).flatMap((shot) => {
    if (shot.others.length === 0) return shot;
    const ids = (idByKey ??= new Map(photos.map(({ id, original }) => [original?.key, id])));
    const idOf = ({ original }: ReadFile): number | undefined =>
      ids.get(original.key) ?? photoShowing(original.fingerprint);
    const members = [shot.shown, ...shot.others.map(({ file }) => file)];
    const separate = members.filter((file) => idOf(file) !== undefined);
    if (separate.length < 2 || !separate.some((file) => hasDecision(idOf(file) ?? 0))) return shot;
    const alone = separate.slice(0, -1);
    return [
      ...alone.map((shown) => ({ shown, others: [] })),
      ...groupByOwnDates(members.filter((file) => !alone.includes(file))),
    ];
  });
}

function roleOfShown({ shown, others }: Shot<ReadFile>): VersionRole {
  if (others.length === 0) return 'VERSION_ROLE_UNSPECIFIED';
  if (others.some(({ role }) => role === 'VERSION_ROLE_ORIGINAL')) return 'VERSION_ROLE_EDIT';
  return shown.media.raw ? 'VERSION_ROLE_RAW' : 'VERSION_ROLE_ORIGINAL';
}

function recordsOf(path: string, shots: readonly Shot<ReadFile>[], problems: ScanNote[]): ShotRecord[] {
  const versionsOf = shots.map(({ others }) =>
    others.map(({ role, file: { original, media } }) => ({ role, original, media })),
  );
  const dates = datePhotos(
    path,
    shots.map(({ shown: { original, placement, media } }, index) => ({
      key: original.key,
      placement,
      media,
      versions: versionsOf[index],
    })),
  );
  return shots.map((shot, index) => {
    const { name, original, media } = shot.shown;
    const {
      takenAt = '',
      takenPrecision = 'DATE_PRECISION_UNSPECIFIED',
      sequence = 0,
      problem,
    } = dates[index] ?? {};
    if (problem) problems.push({ path: original.key, ...problem });
    const versions = versionsOf[index] ?? [];
    return {
      filename: displayKey(name),
      original,
      media,
      takenAt,
      takenPrecision,
      sequence,
      versions,
      role: roleOfShown(shot),
    };
  });
}

function distinctDays(days: readonly Day[]): Day[] {
  return [...new Map(days.map((day) => [day[0].slice(0, 10) + day[1], day])).values()];
}

const says = (photo: Photo, record: ShotRecord): boolean =>
  Object.entries(record).every(([field, value]) =>
    isDeepStrictEqual(photo[field as keyof ShotRecord], value),
  );

export function readFolder(input: FolderInput): ScannedFolder & { problems: ScanNote[] } {
  const { path, photos, growth } = input;
  const problems = [...input.problems];
  const byKey = indexBy(photos, ({ original }) => [original?.key]);
  const albums: ScannedAlbum[] = [];
  const records: ShotRecord[][] = [];
  let days = growth?.cache.large?.days ?? [];

  for (const files of indexBy(input.files, ({ placement }) => [placement.category]).values()) {
    const [first] = files;
    if (!first) continue;
    const shots = shotsOf(files, input);
    const own = recordsOf(path, shots, problems);
    days = distinctDays([
      ...(growth ? days : []),
      ...own.map(({ takenAt, takenPrecision }): Day => [takenAt, takenPrecision]),
    ]);
    const { source, datedByFiles, problem } = describeAlbum({
      path,
      placement: first.placement,
      takenAts: days.map(([takenAt]) => takenAt),
      takenPrecisions: days.map(([, precision]) => precision),
      modifiedAt: files.reduce((oldest, { original }) => Math.min(oldest, original.modifiedAt), Infinity),
    });
    if (problem && !growth) problems.push({ path, ...problem });
    records.push(own);
    albums.push({
      source,
      datedByFiles,
      untouched: growth?.album.photoCount ?? 0,
      shots: own.map((record, index) => ({
        folder: path,
        files: filesOf(record),
        rejected: isRejected(record.media),
        newlyReadable: shots[index]?.shown.newlyReadable ?? false,
        storedAs: byKey.get(record.original?.key)?.find((photo) => says(photo, record))?.id ?? 0,
      })),
    });
  }

  const allProblems = [...(growth?.cache.problems ?? []), ...problems];
  const isLarge = input.complete && input.fileCount >= LARGE_FOLDER_FILES && albums.length === 1;
  const memo = packScanCache({
    problems: allProblems.slice(0, MAX_NOTES),
    skipped: [...(growth?.cache.skipped ?? []), ...input.skipped],
    large: isLarge ? { listing: input.listing.toString(), days } : undefined,
  });
  const problemCount = (growth?.before.problemCount ?? 0) + problems.length;
  return {
    record: { path, digest: input.complete ? input.digest : '', problemCount, memo },
    albums,
    known: photos.map(knownPhotoOf),
    shotRecords: () => records,
    problems: allProblems,
  };
}

/** The same folder in much less memory, for keeping until the whole library has been read. */
export function compressFolder({ record, albums, known, ...folder }: ScannedFolder): ScannedFolder {
  const bytes = compress(folder.shotRecords());
  return { record, albums, known, shotRecords: () => decompress(bytes) as ShotRecord[][] };
}
