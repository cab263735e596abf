import type { CaptureSource, Media } from '../../generated/catalog.js';
import { millisecondsOf } from '../naming/calendar.js';
import { offsetBetween, refines, type TaggedDate } from './dates.js';
import type { Notes } from './facts.js';

export type CaptureFields = Pick<
  Media,
  'capturedAt' | 'capturedPrecision' | 'capturedFrom' | 'capturedMicros' | 'utcOffsetMinutes'
>;

/** In the make, model or software of flatbeds, film scanners, photo labs' machines and scanning apps. */
const SCANNER =
  /scan|perfection|fastfoto|\bFF-\d{3}|epson.*\b(?:GT|XP|WF|ET)-|noritsu|\bQSS|frontier|\bSP-?[1-3]?[05]00\b|pakon|silverfast|plustek|opticfilm|reflecta|flextight|\bLS-\d{2,4}\b|officejet|deskjet|laserjet|\bMFP\b|\bMFC-|\bDCP-|pixma|\b(?:MG|MP|MX|TS)\d{3,4} series|photomyne/i;
/** No scanner's or receiver's clock is older. A scan that claims to be was given the date of its scene. */
const FIRST_DIGITAL_YEAR = '1990';
/** Further apart than this, a scan's two dates were not both set by the scanner's clock. */
const SCAN_SESSION_MS = 24 * 3_600_000;
/** A fix can be a little older than the shot. */
const GPS_TOLERANCE_SECONDS = 120;
/** What Apple Photos exports as the time of a fix that has none. */
const APPLE_EPOCH = '2001-01-01T00:00:00';

/** What made the file, as far as its metadata tells. */
function deviceOf(notes: readonly Notes[]): 'scanner' | 'camera' | undefined {
  if (notes.some(({ fileSource }) => fileSource === 1 || fileSource === 2)) return 'scanner';
  // A scanning app names itself, and may pass on the exposure of the phone's camera.
  if (notes.some(({ software }) => software && /photoscan|photomyne/i.test(software))) return 'scanner';
  if (notes.some(({ exposure }) => exposure?.seconds && exposure.fNumber)) return 'camera';
  const names = notes.map(({ make = '', model = '', software = '' }) => `${make} ${model} ${software}`);
  if (names.some((name) => SCANNER.test(name.slice(0, 300)))) return 'scanner';
  const signs = ({ model, position, fileSource, exposure }: Notes): unknown =>
    model && (position ?? (fileSource === 3 || exposure?.seconds || exposure?.fNumber));
  return notes.some(signs) ? 'camera' : undefined;
}

export function captureFields(date: TaggedDate | undefined, from: CaptureSource): CaptureFields {
  return {
    capturedAt: date?.clock ?? '',
    capturedPrecision: date?.precision ?? 'DATE_PRECISION_UNSPECIFIED',
    capturedFrom: date ? from : 'CAPTURE_SOURCE_UNSPECIFIED',
    capturedMicros: date?.micros ?? 0,
    ...(date?.offsetMinutes !== undefined && { utcOffsetMinutes: date.offsetMinutes }),
  };
}

/** Picks the date that is most likely that of the scene, and says what kind of date it is. */
export function chooseCaptureDate(notes: readonly Notes[]): CaptureFields {
  const all = (kind: 'taken' | 'created' | 'recorded' | 'gpsTime' | 'modified'): TaggedDate[] =>
    notes.map((note) => note[kind]).filter((date) => date !== undefined);
  const [taken, created, recorded, modified] = [
    all('taken'),
    all('created'),
    all('recorded'),
    all('modified'),
  ];
  const gpsTime = all('gpsTime').find(({ clock }) => clock >= FIRST_DIGITAL_YEAR && clock !== APPLE_EPOCH);
  const device = deviceOf(notes);

  /** One block may have the second, and another its fraction or its offset. */
  function completed(date: TaggedDate): TaggedDate {
    if (date.precision !== 'DATE_PRECISION_SECOND') return date;
    const same = [date, ...taken, ...created, ...modified].filter(({ clock }) => clock === date.clock);
    const utc = gpsTime?.precision === date.precision ? gpsTime : undefined;
    return {
      ...date,
      micros: same.find(({ micros }) => micros > 0)?.micros ?? 0,
      offsetMinutes:
        same.find(({ offsetMinutes }) => offsetMinutes !== undefined)?.offsetMinutes ??
        (utc && offsetBetween(date.clock, utc.clock, GPS_TOLERANCE_SECONDS)),
    };
  }

  // Many scanners write their own clock as the date of the shot as well.
  const scanned = created[0] ?? modified[0] ?? taken[0];
  const isOfScan = ({ clock, precision }: TaggedDate): boolean =>
    device === 'scanner' &&
    precision === 'DATE_PRECISION_SECOND' &&
    clock >= FIRST_DIGITAL_YEAR &&
    Math.abs(millisecondsOf(clock) - millisecondsOf(scanned?.clock ?? clock)) < SCAN_SESSION_MS;
  const ofScene = [...taken.filter((date) => !isOfScan(date)), ...(device === 'camera' ? created : [])];
  const [first] = ofScene;
  const best = first && ([...ofScene, ...recorded].find((date) => refines(date, first)) ?? first);
  if (best && !recorded.includes(best)) return captureFields(completed(best), 'CAPTURE_SOURCE_UNSPECIFIED');

  // Editors copy a video's header time into its XMP, where it would pass for a digitising date.
  const digitised = [...taken, ...created].find(({ clock }) => clock !== recorded[0]?.clock);
  if (digitised && !best) return captureFields(completed(digitised), 'CAPTURE_SOURCE_DIGITISED');
  const header = best ?? recorded[0];
  if (header) return captureFields(header, header.utc ? 'CAPTURE_SOURCE_UTC' : 'CAPTURE_SOURCE_UNSPECIFIED');
  return gpsTime
    ? captureFields(gpsTime, 'CAPTURE_SOURCE_GPS')
    : captureFields(modified[0], 'CAPTURE_SOURCE_MODIFIED');
}
