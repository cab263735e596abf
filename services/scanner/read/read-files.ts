// Finds out what each file of a folder is. It reads only those that no earlier reading accounts for.
import type { Photo, ScanNote } from '../../generated/catalog.js';
import { indexBy } from '../../platform/index-by.js';
import { folderOf, nameOf } from '../../platform/storage/keys.js';
import type { ObjectInfo } from '../../platform/storage/storage.js';
import type { LibraryListing } from '../list/listing.js';
import { scanMessage } from '../messages.js';
import { READER_VERSION, warningOf } from '../metadata/read-media.js';
import { isSidecar } from '../naming/litter.js';
import type { Placement, Rules } from '../naming/rules.js';
import { findSidecars } from '../sidecars/find-sidecars.js';
import type { FileReader, Reading, ReadOutcome } from './file-reader.js';
import type { SkippedFile } from './scan-cache.js';
import { hasWithheld } from './withheld-text.js';

export interface ReadFile extends Reading {
  name: string;
  placement: Placement;
  /** An earlier scan saw this very file, and could not read it. */
  newlyReadable: boolean;
}

export interface FolderFiles {
  files: ReadFile[];
  skipped: SkippedFile[];
  problems: ScanNote[];
  /** Whether all of it could be read. If not, the next scan looks again. */
  complete: boolean;
}

/** What earlier scans found. */
export interface EarlierFindings {
  /** The catalog's photos in this folder. */
  photos: readonly Photo[];
  skipped: readonly SkippedFile[];
  /** The photo that had this very file in another folder. */
  formerOwnerOf: (file: ObjectInfo) => Photo | undefined;
}

export interface ReadDependencies {
  listing: LibraryListing;
  rules: Rules;
  reader: FileReader;
  full: boolean;
}

/** The formats that the reader did not know before it had versions. */
const LATER_FORMATS = ['image/bmp', 'image/jxl'];

function readingsOf(photo: Photo | undefined): Reading[] {
  return [...(photo ? [photo, ...photo.versions] : [])].flatMap(({ original, media }) =>
    original && media ? { original, media } : [],
  );
}

export async function readFiles(
  listed: readonly ObjectInfo[],
  earlier: EarlierFindings,
  { listing, rules, reader, full }: ReadDependencies,
): Promise<FolderFiles> {
  const result: FolderFiles = { files: [], skipped: [], problems: [], complete: true };
  const readings = indexBy(earlier.photos.flatMap(readingsOf), ({ original }) => [original.key]);
  const byFingerprint = indexBy([...readings.values()].flat(), ({ original }) => [original.fingerprint]);
  const skippedBefore = new Map(earlier.skipped.map((each) => [each.key, each]));
  const byName = new Map(listed.map((file) => [nameOf(file.key), file]));
  const sidecarNames = findSidecars([...byName.keys()]);
  const upgrading = earlier.photos.some(({ media }) => media?.readerVersion === 0);

  function stillSkipped({ key, version }: ObjectInfo): SkippedFile[] {
    const before = skippedBefore.get(key);
    return before?.version === version ? [before] : [];
  }

  function movedReadings(file: ObjectInfo): Reading[] {
    return readingsOf(earlier.formerOwnerOf(file)).filter(
      ({ original }) => nameOf(original.key) === nameOf(file.key),
    );
  }

  function earlierReading(file: ObjectInfo, fingerprint: string): Reading | undefined {
    const named = [...(readings.get(file.key) ?? []), ...movedReadings(file)];
    const same = named.find(({ original }) => original.fingerprint === fingerprint);
    return same ?? byFingerprint.get(fingerprint)?.[0] ?? named[0];
  }

  function knownOutcome(file: ObjectInfo, sidecars: readonly ObjectInfo[]): ReadOutcome | undefined {
    const { key, modifiedAt, archived } = file;
    const same = [...(readings.get(key) ?? []), ...movedReadings(file)].find((reading) =>
      archived
        ? reading.original.storageVersion === file.version
        : !full && reader.isCurrent(reading, file, sidecars),
    );
    if (same) {
      const inPlace = same.original.key === key && same.original.modifiedAt === modifiedAt;
      const original = inPlace ? same.original : { ...same.original, key, modifiedAt };
      return { reading: { original, media: same.media }, skipped: sidecars.flatMap(stillSkipped) };
    }
    const skipped = stillSkipped(file);
    return !full && skipped[0]?.readerVersion === READER_VERSION ? { skipped } : undefined;
  }

  async function outcomeOf(file: ObjectInfo): Promise<ReadOutcome> {
    const sidecars = (sidecarNames.get(nameOf(file.key)) ?? [])
      .flatMap((name) => byName.get(name) ?? [])
      .filter(({ archived }) => !archived);
    // The listing has reported an archived file already.
    const outcome =
      knownOutcome(file, sidecars) ??
      (file.archived
        ? { postponed: null }
        : await reader.read(file, sidecars, (fingerprint) => earlierReading(file, fingerprint)));
    // What cannot be read just now stays as it was.
    return outcome.postponed === undefined ? outcome : { ...outcome, reading: readings.get(file.key)?.[0] };
  }

  function accept(reading: Reading, placement: Placement, newlyReadable: boolean): void {
    const { original, media } = reading;
    result.files.push({ name: nameOf(original.key), original, media, placement, newlyReadable });
    const warning = warningOf(media);
    if (warning) result.problems.push({ path: original.key, ...warning });
  }

  const wanted = listed.flatMap((file) => {
    const placement = isSidecar(nameOf(file.key)) ? 'ignored' : rules.place(file.key);
    if (placement === 'unmatched')
      result.problems.push({ path: file.key, ...scanMessage('no-pattern-matches') });
    return typeof placement === 'string' ? [] : { file, placement };
  });
  const outcomes = await Promise.all(wanted.map(({ file }) => outcomeOf(file)));
  const skipped = new Map<string, SkippedFile>();
  for (const [index, { file, placement }] of wanted.entries()) {
    const { reading, postponed, ...outcome } = outcomes[index] ?? {};
    for (const each of outcome.skipped ?? []) skipped.set(each.key, each);
    if (postponed !== undefined) result.complete = false;
    if (postponed) result.problems.push({ path: file.key, ...postponed });
    if (!reading) continue;
    const wasRefused =
      stillSkipped(file).length > 0 || (upgrading && LATER_FORMATS.includes(reading.media.contentType));
    accept(reading, placement, wasRefused);
  }
  result.skipped = [...skipped.values()];
  for (const { key, refusal } of result.skipped) result.problems.push({ path: key, ...refusal });

  const withheld = result.files.find(({ media }) => hasWithheld(media));
  if (withheld)
    result.problems.push({ path: folderOf(withheld.original.key), ...scanMessage('text-withheld') });

  // What the listing could not look at stays as it was too.
  for (const [key, [reading]] of readings) {
    const placement = listing.isUnreadable(key) && rules.place(key);
    if (!reading || !placement || typeof placement === 'string') continue;
    result.complete = false;
    accept(reading, placement, false);
  }
  return result;
}
