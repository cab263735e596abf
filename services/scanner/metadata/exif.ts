import { type ByteSource, hasText, partOf, unlessDamaged } from '../../media/byte-source.js';
import { type Directory, openTiff, readDirectory, TAG } from '../../media/tiff.js';
import { parseDate, parseOffset, type WrittenDate } from './dates.js';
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

/** For dates, directions and ids, which are in no language. */
async function asciiOf(tags: Directory | undefined, tag: number): Promise<string | undefined> {
  return (await tags?.bytes(tag))?.toString('latin1', 0, 100).split('\0', 1)[0];
}

async function windowsText(tags: Directory, tag: number): Promise<string | undefined> {
  const bytes = await tags.bytes(tag);
  return bytes && decodeUtf16(bytes, true);
}

async function livePhotoIdOf(exposure: Directory): Promise<string | undefined> {
  const place = exposure.place(TAG.makerNote);
  if (!place) return undefined;
  const note = partOf(exposure.source, place.start, place.length);
  const label = await note.read(0, 14);
  if (!hasText(label, 0, 'Apple iOS')) return undefined;
  return asciiOf(await readDirectory(note, 14, hasText(label, 12, 'II')), APPLE_CONTENT_IDENTIFIER);
}

/** EXIF keeps a date, the fraction of its second and its offset in three tags. */
async function dateOf(
  tags: Directory,
  ...[day, fraction, offset]: [number, number, number]
): Promise<WrittenDate | undefined> {
  const date = parseDate(await asciiOf(tags, day));
  if (date?.precision !== 'DATE_PRECISION_SECOND') return date;
  const digits = /^\d{1,6}/.exec((await asciiOf(tags, fraction))?.trim() ?? '')?.[0];
  return {
    ...date,
    micros: digits ? Number(digits.padEnd(6, '0')) : date.micros,
    offsetMinutes: parseOffset(await asciiOf(tags, offset)) ?? date.offsetMinutes,
  };
}

/** A name such as "24-105mm f/4", for a lens that has none. */
function describeLens([shortest = 0, longest = 0, widest = 0, narrowest = 0]: number[]): string | undefined {
  const range = (...ends: number[]): string =>
    [...new Set(ends.filter((end) => end > 0 && end < 1e4).map((end) => Number(end.toFixed(1))))].join('-');
  const [lengths, apertures] = [range(shortest, longest), range(widest, narrowest)];
  return lengths ? `${lengths}mm${apertures && ` f/${apertures}`}` : undefined;
}

async function notesOfExposure(tags: Directory, decodeText: DecodeText): Promise<Notes> {
  const iso = await tags.number(TAG.iso);
  const lens = await tags.bytes(TAG.lensModel);
  return {
    taken: await dateOf(tags, TAG.dateTimeOriginal, TAG.subSecondsOriginal, TAG.offsetTimeOriginal),
    created: await dateOf(tags, TAG.dateTimeDigitized, TAG.subSecondsDigitized, TAG.offsetTimeDigitized),
    fileSource: await tags.number(TAG.fileSource),
    lens: (lens && decodeText(lens)) || describeLens(await tags.numbers(TAG.lensSpecification)),
    exposure: {
      seconds: await tags.number(TAG.exposureTime),
      fNumber: await tags.number(TAG.fNumber),
      iso: iso && iso !== ISO_OVERFLOW ? iso : ((await tags.number(TAG.recommendedExposureIndex)) ?? iso),
      focalLengthMm: await tags.number(TAG.focalLength),
    },
  };
}

async function notesOfGps(tags: Directory): Promise<Notes> {
  const day = await asciiOf(tags, GPS.date);
  const time = day ? await tags.numbers(GPS.time) : [];
  const clock = time.map((part) => String(Math.floor(part)).padStart(2, '0')).join(':');
  return {
    position: positionAt(
      degreesOf(await tags.numbers(GPS.latitude), await asciiOf(tags, GPS.north)),
      degreesOf(await tags.numbers(GPS.longitude), await asciiOf(tags, GPS.east)),
    ),
    gpsTime: day ? parseDate(`${day} ${clock}Z`) : undefined,
  };
}

/** UserComment is left out: cameras and apps fill it with their own diagnostics. */
export async function notesOfTags(directories: ExifDirectories, decodeText: DecodeText): Promise<Notes> {
  const { tags } = directories;
  const pointedAt = (tag: number): Promise<Directory | undefined> =>
    unlessDamaged(async () => tags.at(await tags.number(tag)));
  const text = async (tag: number): Promise<string | undefined> => {
    const bytes = await tags.bytes(tag);
    return bytes && decodeText(bytes);
  };
  // TIFF/EP, on which some RAW formats are built, keeps the exposure's tags in the main directory.
  const exposureTags = directories.exposureTags ?? (await pointedAt(TAG.exif)) ?? tags;
  const gpsTags = directories.gpsTags ?? (await pointedAt(TAG.gps));
  const exposure = await unlessDamaged(() => notesOfExposure(exposureTags, decodeText));
  const modified = parseDate(await asciiOf(tags, TAG.modifyDate));
  if (modified) modified.offsetMinutes ??= parseOffset(await asciiOf(exposureTags, TAG.offsetTime));
  const make = await text(TAG.make);
  const title = await windowsText(tags, TAG.windowsTitle);
  return {
    ...exposure,
    ...(gpsTags && (await unlessDamaged(() => notesOfGps(gpsTags)))),
    taken: exposure?.taken ?? parseDate(await asciiOf(tags, TAG.dateTimeOriginal)),
    modified,
    captions: [await text(TAG.description), title, await windowsText(tags, TAG.windowsComment)],
    title,
    keywords: (await windowsText(tags, TAG.windowsKeywords))?.split(';'),
    rating: await tags.number(TAG.rating),
    make,
    model: await text(TAG.model),
    software: await text(TAG.software),
    orientation: await tags.number(TAG.orientation),
    livePhotoId: make === 'Apple' ? await unlessDamaged(() => livePhotoIdOf(exposureTags)) : undefined,
  };
}

export async function readExif(block: ByteSource | undefined, decodeText: DecodeText): Promise<Notes> {
  if (!block) return {};
  return (await unlessDamaged(async () => notesOfTags({ tags: await openTiff(block) }, decodeText))) ?? {};
}
