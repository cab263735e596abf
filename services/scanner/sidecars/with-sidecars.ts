import type { CaptureSource, Media } from '../../generated/catalog.js';
import { DAY_MS } from '../../platform/time.js';
import { captureFields } from '../metadata/capture-date.js';
import { millisecondsOf } from '../naming/calendar.js';
import { dateAt, offsetBetween, type TaggedDate } from '../metadata/dates.js';
import type { Sidecar } from './read-sidecar.js';

const IN_UTC: CaptureSource[] = ['CAPTURE_SOURCE_UTC', 'CAPTURE_SOURCE_GPS'];
const LAST_RESORTS: CaptureSource[] = ['CAPTURE_SOURCE_GPS', 'CAPTURE_SOURCE_MODIFIED'];
/** Two programs may round a second differently. For a video, one may also give its start and one its end. */
const TOLERANCE_SECONDS = 2;

function dated(media: Media, date: TaggedDate | undefined, from: CaptureSource): Media {
  const result = { ...media };
  delete result.utcOffsetMinutes;
  return Object.assign(result, captureFields(date, from));
}

function withDate(media: Media, date: TaggedDate): Media {
  const { capturedAt, capturedFrom, utcOffsetMinutes: ownOffset } = media;
  const hasWallClock = media.capturedPrecision === 'DATE_PRECISION_SECOND' && !IN_UTC.includes(capturedFrom);
  // Tools that turn Takeout's JSON into XMP write its UTC with an offset of zero.
  if (hasWallClock && (date.utc || (date.offsetMinutes === 0 && ownOffset !== 0))) {
    const offset = offsetBetween(
      capturedAt,
      date.clock,
      TOLERANCE_SECONDS + Math.min(media.durationSeconds, 300),
    );
    if (offset !== undefined) return { ...media, utcOffsetMinutes: ownOffset ?? offset };
  }
  if (date.utc) {
    return ownOffset === undefined
      ? dated(media, date, 'CAPTURE_SOURCE_UTC')
      : dated(media, dateAt(millisecondsOf(date.clock), ownOffset), 'CAPTURE_SOURCE_SIDECAR');
  }
  // Editors copy the file's date into every sidecar, and a scanner's date is no truer for that.
  const repeated = date.clock === capturedAt && date.precision === media.capturedPrecision;
  if (!repeated || (!hasWallClock && date.offsetMinutes !== undefined)) {
    return dated(media, date, 'CAPTURE_SOURCE_SIDECAR');
  }
  return date.offsetMinutes === undefined ? media : { ...media, utcOffsetMinutes: date.offsetMinutes };
}

/** A RAW file's sidecar also serves the JPEG of that name, unless that is another shot with the same number. */
function isOfAnotherShot({ forRaw, taken }: Sidecar, media: Media): boolean {
  if (!forRaw || media.raw || !taken || !media.capturedAt) return false;
  return Math.abs(millisecondsOf(taken.clock) - millisecondsOf(media.capturedAt)) > DAY_MS;
}

/**
 * What a file says, with what its sidecars say laid over it. They come best first, as `findSidecars` lists
 * them, and for each value the first that states it wins. `media` must be the file's own, with no sidecar in it.
 */
export function withSidecars(media: Media, sidecars: readonly Sidecar[]): Media {
  const own = sidecars.filter((sidecar) => !isOfAnotherShot(sidecar, media));
  if (own.length === 0) return media;
  const first = <K extends keyof Sidecar>(field: K): Sidecar[K] | undefined =>
    own
      .map((sidecar) => sidecar[field])
      .find((value) => (Array.isArray(value) ? value.length > 0 : value || value === 0));
  const [taken, created] = [first('taken'), first('created')];
  let result = media;
  if (taken) result = withDate(media, taken);
  else if (created && (!media.capturedAt || LAST_RESORTS.includes(media.capturedFrom))) {
    result = dated(media, created, 'CAPTURE_SOURCE_DIGITISED');
  }
  const title = first('title') ?? media.title;
  // A title stands in for a missing caption, so a new title also replaces the old one there.
  const description = media.caption === media.title ? '' : media.caption;
  return {
    ...result,
    caption: first('caption') ?? (description || title),
    title,
    keywords: first('keywords') ?? media.keywords,
    people: first('people') ?? media.people,
    position: first('position') ?? media.position,
    rating: first('rating') ?? media.rating,
  };
}
