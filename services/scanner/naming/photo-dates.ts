import type { DatePrecision, Media } from '../../generated/catalog.js';
import type { CodedMessage } from '../../platform/messages.js';
import { displayKey, nameOf } from '../../platform/storage/keys.js';
import { DAY_MS } from '../../platform/time.js';
import {
  asUtcOffset,
  clockOf,
  hasTime,
  HOUR_MS,
  knownPart,
  lastDayOf,
  millisecondsOf,
  MINUTE_MS,
  precisionOf,
  startOf,
} from './calendar.js';
import { readFileDate, type NamedDate } from './file-dates.js';
import { readFolderPath } from './folder-dates.js';
import { normalised } from './keys.js';
import { dateInPattern, type Placement } from './rules.js';
import { createOffsetFinder, type FindOffset, type ZoneClue } from './utc-offsets.js';

export interface FileToDate {
  key: string;
  placement: Placement;
  media: Media;
  /** The other files of its shot. An edit that lost its date takes theirs. */
  versions?: readonly { media: Media | null }[];
}

export interface PhotoDate {
  /** Empty when unknown. */
  takenAt: string;
  takenPrecision: DatePrecision;
  sequence: number;
  problem?: CodedMessage;
}

/** What a file's metadata and its name say. Dates go as far as they are known. */
interface Evidence {
  media: Media;
  captured: string;
  named: NamedDate | undefined;
}

interface Dated {
  date: string;
  sequence: number;
}

/** A folder is often named after the first day of a trip, so only a date further off than this contradicts it. */
const FOLDER_SLACK_MS = 31 * DAY_MS;
const WIDEST_OFFSET_MS = 15 * HOUR_MS;

/** Whether the metadata tells the wall clock at which the picture was taken. */
const isCertain = ({ capturedAt, capturedFrom }: Media): boolean =>
  capturedAt !== '' &&
  (capturedFrom === 'CAPTURE_SOURCE_UNSPECIFIED' || capturedFrom === 'CAPTURE_SOURCE_SIDECAR');
const isLastResort = ({ capturedFrom }: Media): boolean =>
  capturedFrom === 'CAPTURE_SOURCE_GPS' || capturedFrom === 'CAPTURE_SOURCE_MODIFIED';

function trustIn(media: Media): number {
  if (media.capturedAt === '') return 0;
  if (isCertain(media)) return 4;
  if (media.capturedFrom === 'CAPTURE_SOURCE_UTC') return 3;
  return isLastResort(media) ? 1 : 2;
}

function evidenceOf({ key, media: shown, versions = [] }: FileToDate): Evidence {
  let media = shown;
  for (const version of versions)
    if (version.media && trustIn(version.media) > trustIn(media)) media = version.media;
  const captured = knownPart(media.capturedAt, media.capturedPrecision);
  return { media, captured, named: readFileDate(normalised(nameOf(key))) };
}

function zoneCluesOf({ media, captured, named }: Evidence): ZoneClue | [] {
  if (!hasTime(captured)) return [];
  const clock = millisecondsOf(captured);
  // Where one of the name and the metadata is in UTC, their difference is the offset.
  const apart = named && hasTime(named.date) ? clock - millisecondsOf(named.date) : NaN;
  if (media.capturedFrom === 'CAPTURE_SOURCE_UTC') {
    const zone = named?.utc ? undefined : asUtcOffset(-apart, 5 * MINUTE_MS);
    return zone === undefined ? [] : { moment: clock, zone };
  }
  if (!isCertain(media)) return [];
  const zone = media.utcOffsetMinutes ?? (named?.utc ? asUtcOffset(apart, MINUTE_MS) : undefined);
  if (zone !== undefined) return { moment: clock - zone * MINUTE_MS, zone };
  return media.position ? { moment: clock, zone: media.position } : [];
}

/** Gives the folder's date for one that contradicts it. */
type CheckFolder = (date: string) => string | undefined;

function createFolderCheck(path: string, files: readonly Evidence[]): CheckFolder {
  const certain = files.filter(({ media }) => isCertain(media)).map(({ captured }) => captured.slice(0, 10));
  const taken = [...new Set(certain)];
  const { period } = readFolderPath(displayKey(path), taken);
  if (!period) return () => undefined;
  const { start, end = start } = period;
  // Where photos of certain date lie outside the folder's, as in "2015 Baby", so may the others.
  const moments = [start, lastDayOf(end), ...taken].map(millisecondsOf).sort((a, b) => a - b);
  const [from = 0, to = 0] = [moments[0], moments.at(-1)];
  // Of a range, only what its ends share is known of any one photo.
  const shared = [10, 7, 4].map((length) => start.slice(0, length)).find((part) => end.startsWith(part));
  return (date) => {
    const moment = millisecondsOf(date);
    const fits = moment >= from - FOLDER_SLACK_MS && moment <= to + FOLDER_SLACK_MS;
    return fits ? undefined : (shared ?? start.slice(0, 4));
  };
}

/** A file's date by all but its pattern. */
function ownDate(
  { media, captured, named }: Evidence,
  findOffset: FindOffset,
  checkFolder: CheckFolder,
): Dated {
  const wallClock = (date: string, utc = false): string => {
    if (!utc || !hasTime(date)) return date;
    const moment = millisecondsOf(date);
    return clockOf(moment + (media.utcOffsetMinutes ?? findOffset(moment, media.position)) * MINUTE_MS);
  };
  const byName = ({ date, utc, counter, micros }: NamedDate): Dated => ({
    date: wallClock(date, utc),
    sequence: counter ?? micros ?? 0,
  });
  if (captured === '') return named ? byName(named) : { date: '', sequence: 0 };

  if (isCertain(media)) {
    if (named && named.date.length > captured.length && named.date.startsWith(captured)) return byName(named);
    const nameMicros = named?.date === captured ? named.micros : 0;
    return { date: captured, sequence: media.capturedMicros || (nameMicros ?? 0) };
  }

  const utc = media.capturedFrom === 'CAPTURE_SOURCE_UTC' || media.capturedFrom === 'CAPTURE_SOURCE_GPS';
  const apart = named ? millisecondsOf(captured) - millisecondsOf(named.date) : NaN;
  // Phones name a video by its start, and stamp it at its end.
  if (named && hasTime(named.date) && utc && Math.abs(apart) <= WIDEST_OFFSET_MS) return byName(named);
  const recorded = { date: wallClock(captured, utc), sequence: media.capturedMicros };
  // A picture's time in UTC is a sidecar's, and a video that knows its place is no digitised tape.
  const video = media.kind === 'MEDIA_KIND_VIDEO';
  if (media.capturedFrom === 'CAPTURE_SOURCE_UTC' && (!video || media.position)) return recorded;
  if (named) {
    // The counter orders a day's files only if none of them has a time.
    const agrees = recorded.date.startsWith(named.date) && named.counter === undefined;
    return agrees ? recorded : byName(named);
  }
  const folderDate = media.capturedFrom === 'CAPTURE_SOURCE_GPS' ? undefined : checkFolder(recorded.date);
  return folderDate ? { date: folderDate, sequence: 0 } : recorded;
}

/** Dates the files of the album at `path`, in their order. docs/naming.md says which source wins. */
export function datePhotos(path: string, files: readonly FileToDate[]): PhotoDate[] {
  const evidence = files.map(evidenceOf);
  const findOffset = createOffsetFinder(() => evidence.flatMap(zoneCluesOf));
  let folderCheck: CheckFolder | undefined;
  const checkFolder: CheckFolder = (date) => (folderCheck ??= createFolderCheck(path, evidence))(date);
  return files.map((file, index) => {
    const own = ownDate(evidence[index] ?? evidenceOf(file), findOffset, checkFolder);
    const { date: told = '', problem } = dateInPattern(file.placement);
    // The file's own date fills in what the pattern leaves open.
    const { date, sequence } = own.date.startsWith(told) ? own : { date: told, sequence: 0 };
    return { takenAt: date && startOf(date), takenPrecision: precisionOf(date), sequence, problem };
  });
}
