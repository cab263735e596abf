import { type ByteSource, hasText, partOf, unlessDamaged } from '../../media/byte-source.js';
import { type Directory, openTiff, readDirectory, TAG, type TagValues } from '../../media/tiff.js';
import { parseDate, parseOffset, type TaggedDate } from './dates.js';
import type { Notes } from './facts.js';
import { degreesOf, positionAt } from './position.js';
import { type DecodeText, decodeUtf16 } from './text.js';

/** The main directory of tags. It points at the other two, except in a CR3, which keeps them apart. */
export interface ExifDirectories {
  tags: Directory;
  exposureTags?: Directory;
  gpsTags?: Directory;
}

const GPS = { north: 1, latitude: 2, east: 3, longitude: 4, time: 7, date: 0x1d };
const APPLE_CONTENT_IDENTIFIER = 0x11;
/** The ISO tag has 16 bits, and holds this for anything faster. */
const ISO_OVERFLOW = 0xffff;

const MAIN_TAGS = [
  ...[TAG.description, TAG.make, TAG.model, TAG.orientation, TAG.software, TAG.modifyDate, TAG.rating],
  ...[TAG.exif, TAG.gps, TAG.dateTimeOriginal, TAG.windowsTitle, TAG.windowsComment, TAG.windowsKeywords],
];
const EXPOSURE_TAGS = [
  ...[TAG.dateTimeOriginal, TAG.subSecondsOriginal, TAG.offsetTimeOriginal, TAG.offsetTime],
  ...[TAG.dateTimeDigitized, TAG.subSecondsDigitized, TAG.offsetTimeDigitized],
  ...[TAG.exposureTime, TAG.fNumber, TAG.iso, TAG.recommendedExposureIndex, TAG.focalLength],
  ...[TAG.fileSource, TAG.lensModel, TAG.lensSpecification],
];

/** For dates, directions and ids, which are in no language. */
function asciiOf(values: TagValues | undefined, tag: number): string | undefined {
  const bytes = values?.bytes(tag);
  if (!bytes) return undefined;
  const end = bytes.indexOf(0);
  return bytes.toString('latin1', 0, Math.min(100, end < 0 ? bytes.length : end));
}

async function livePhotoIdOf(exposure: Directory): Promise<string | undefined> {
  const place = exposure.place(TAG.makerNote);
  if (!place) return undefined;
  const note = partOf(exposure.source, place.start, place.length);
  const label = await note.read(0, 14);
  if (!hasText(label, 0, 'Apple iOS')) return undefined;
  const tags = await readDirectory(note, 14, hasText(label, 12, 'II'));
  return asciiOf(await tags.values([APPLE_CONTENT_IDENTIFIER]), APPLE_CONTENT_IDENTIFIER);
}

/** EXIF keeps a date, the fraction of its second and its offset in three tags. */
function dateOf(values: TagValues, day: number, fraction: number, offset: number): TaggedDate | undefined {
  const date = parseDate(asciiOf(values, day));
  if (date?.precision !== 'DATE_PRECISION_SECOND') return date;
  const digits = /\d{1,6}/.exec(asciiOf(values, fraction) ?? '')?.[0];
  if (digits) date.micros = Number(digits.padEnd(6, '0'));
  date.offsetMinutes = parseOffset(asciiOf(values, offset)) ?? date.offsetMinutes;
  return date;
}

/** A name such as "24-105mm f/4", for a lens that has none. */
function describeLens([shortest = 0, longest = 0, widest = 0, narrowest = 0]: number[]): string | undefined {
  if (!(shortest > 0)) return undefined;
  const range = (...ends: number[]): string =>
    [...new Set(ends.filter((end) => end > 0 && end < 1e4).map((end) => Number(end.toFixed(1))))].join('-');
  const [lengths, apertures] = [range(shortest, longest), range(widest, narrowest)];
  return lengths ? `${lengths}mm${apertures && ` f/${apertures}`}` : undefined;
}

function exposureOf(values: TagValues): Notes['exposure'] {
  const [iso] = values.numbers(TAG.iso);
  return {
    seconds: values.numbers(TAG.exposureTime)[0],
    fNumber: values.numbers(TAG.fNumber)[0],
    iso: iso && iso !== ISO_OVERFLOW ? iso : (values.numbers(TAG.recommendedExposureIndex)[0] ?? iso),
    focalLengthMm: values.numbers(TAG.focalLength)[0],
  };
}

function positionOf(gps: TagValues): Notes['position'] {
  return positionAt(
    degreesOf(gps.numbers(GPS.latitude), asciiOf(gps, GPS.north)),
    degreesOf(gps.numbers(GPS.longitude), asciiOf(gps, GPS.east)),
  );
}

function timeOfFix(gps: TagValues): TaggedDate | undefined {
  const day = asciiOf(gps, GPS.date);
  if (!day) return undefined;
  const time = gps.numbers(GPS.time).map((part) => String(Math.floor(part)).padStart(2, '0'));
  return parseDate(`${day} ${time.join(':')}Z`);
}

/** UserComment is left out: cameras and apps fill it with their own diagnostics. */
export async function notesOfTags(directories: ExifDirectories, decodeText: DecodeText): Promise<Notes> {
  const { tags } = directories;
  const main = await tags.values(MAIN_TAGS);
  const pointedAt = (tag: number): Promise<Directory | undefined> =>
    unlessDamaged(() => tags.at(main.numbers(tag)[0]));
  // TIFF/EP, on which some RAW formats are built, keeps the exposure's tags in the main directory.
  const exposureTags = directories.exposureTags ?? (await pointedAt(TAG.exif)) ?? tags;
  const shot = await exposureTags.values(EXPOSURE_TAGS);
  const gps = await (directories.gpsTags ?? (await pointedAt(TAG.gps)))?.values(Object.values(GPS));

  const text = (values: TagValues, tag: number): string | undefined => {
    const bytes = values.bytes(tag);
    return bytes && decodeText(bytes);
  };
  const windowsText = (tag: number): string | undefined => {
    const bytes = main.bytes(tag);
    return bytes && decodeUtf16(bytes, true);
  };
  const modified = parseDate(asciiOf(main, TAG.modifyDate));
  if (modified) modified.offsetMinutes ??= parseOffset(asciiOf(shot, TAG.offsetTime));
  const make = text(main, TAG.make);
  const title = windowsText(TAG.windowsTitle);
  return {
    taken:
      dateOf(shot, TAG.dateTimeOriginal, TAG.subSecondsOriginal, TAG.offsetTimeOriginal) ??
      parseDate(asciiOf(main, TAG.dateTimeOriginal)),
    created: dateOf(shot, TAG.dateTimeDigitized, TAG.subSecondsDigitized, TAG.offsetTimeDigitized),
    gpsTime: gps && timeOfFix(gps),
    modified,
    captions: [text(main, TAG.description), title, windowsText(TAG.windowsComment)],
    title,
    keywords: windowsText(TAG.windowsKeywords)?.split(';'),
    position: gps && positionOf(gps),
    rating: main.numbers(TAG.rating)[0],
    make,
    model: text(main, TAG.model),
    software: text(main, TAG.software),
    fileSource: shot.numbers(TAG.fileSource)[0],
    lens: text(shot, TAG.lensModel) || describeLens(shot.numbers(TAG.lensSpecification)),
    exposure: exposureOf(shot),
    orientation: main.numbers(TAG.orientation)[0],
    livePhotoId: make === 'Apple' ? await unlessDamaged(() => livePhotoIdOf(exposureTags)) : undefined,
  };
}

export async function readExif(block: ByteSource | undefined, decodeText: DecodeText): Promise<Notes> {
  if (!block) return {};
  return (await unlessDamaged(async () => notesOfTags({ tags: await openTiff(block) }, decodeText))) ?? {};
}
