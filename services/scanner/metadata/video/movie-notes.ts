import type { Position } from '../../../generated/catalog.js';
import { type Box, boxAt, boxesIn, boxOf, uuidBox } from '../../../media/boxes.js';
import { type ByteSource, hasText, partOf, unlessDamaged } from '../../../media/byte-source.js';
import { millisecondsOf } from '../../naming/calendar.js';
import { dateAt, parseDate, parseOffset, type TaggedDate } from '../dates.js';
import type { Notes } from '../facts.js';
import { readJpeg } from '../photos.js';
import { parseIso6709, positionAt } from '../position.js';
import { type DecodeText, decodeUtf16 } from '../text.js';
import { readXmp } from '../xmp.js';

/** An MP4, MOV or 3GP file. */
export interface Movie {
  file: ByteSource;
  /** The boxes in its `moov`. */
  boxes: Box[];
  /** The time in its header. That is UTC on a phone, and the wall clock on many cameras. */
  createdAt: number;
}

const XMP_BOX = 'be7acfcb97a942e89c71999491e3afac';
const MAX_TEXT_BYTES = 8192;
const WIDEST_TIME_ZONE_MS = 15 * 3_600_000;
/** The user data of Nikon, Panasonic, Fujifilm, Pentax, Olympus, Kodak and others, each in a layout of its own. */
const MAKER_BOXES = ['NCDT', 'PANA', 'MVTG', 'PENT', 'OLYM', 'TAGS'];
const MAKER_BOX_BYTES = 32 * 1024;
/** 3GPP's title and description, which have a version and a language before their text. */
const TEXTS_OF_3GPP = ['titl', 'dscp'];

/** Named values: Apple's and Android's keys, iTunes' list, and the user data of QuickTime and 3GPP. */
async function readValues(
  movie: Box[],
  userData: Box[],
  decodeText: DecodeText,
): Promise<Map<string, string>> {
  const values = new Map<string, string>();
  for (const { type, content } of userData) {
    if (!type.startsWith('©') && type !== 'date' && !TEXTS_OF_3GPP.includes(type)) continue;
    const bytes = await content.read(0, MAX_TEXT_BYTES);
    if (bytes.length <= 4) continue;
    const text = type.startsWith('©')
      ? bytes.subarray(4, 4 + bytes.readUInt16BE(0))
      : bytes.subarray(type === 'date' ? 0 : 6);
    values.set(type, hasText(text, 0, '\xfe\xff') ? decodeUtf16(text, false) : decodeText(text));
  }
  for (const meta of [boxOf(userData, 'meta'), boxOf(movie, 'meta')]) {
    if (!meta) continue;
    const parts = await partsOfMeta(meta);
    const keysBox = boxOf(parts, 'keys');
    const keys = await boxesIn(keysBox && partOf(keysBox, 8));
    for (const { type, content } of await boxesIn(boxOf(parts, 'ilst'))) {
      const key = await keys[Buffer.from(type, 'latin1').readUInt32BE(0) - 1]?.content.read(0, 100);
      const value = await (await boxAt(content, 'data'))?.read(8, MAX_TEXT_BYTES);
      const name = key?.toString().replace(/^com\.(apple\.quicktime|(samsung\.)?android)\./, '') ?? type;
      if (value) values.set(name, decodeText(value));
    }
  }
  return values;
}

/** MP4 puts a version before the boxes, and QuickTime does not. */
async function partsOfMeta(meta: ByteSource): Promise<Box[]> {
  return boxesIn(hasText(await meta.read(4, 4), 0, 'hdlr') ? meta : partOf(meta, 4));
}

/** 3GPP's `loci`: a version, a language, a name, a role, and two angles in fixed point. */
async function readLocation(box: ByteSource | undefined): Promise<Position | undefined> {
  if (!box) return undefined;
  const bytes = await box.read(6, MAX_TEXT_BYTES);
  const at = bytes.indexOf(0) + 2;
  return positionAt(bytes.readInt32BE(at + 4) / 0x10000, bytes.readInt32BE(at) / 0x10000);
}

/** Sony's cameras end a clip with a short XML document, always in the same form. */
async function notesOfSony(meta: ByteSource | undefined): Promise<Notes> {
  const xml =
    (meta && (await boxOf(await partsOfMeta(meta), 'xml ')?.read(0, MAX_TEXT_BYTES)))?.toString() ?? '';
  const [, make, model] = /<Device manufacturer="([^"]*)" modelName="([^"]*)"/.exec(xml) ?? [];
  return { taken: parseDate(/<CreationDate value="([^"]*)"/.exec(xml)?.[1]), make, model };
}

/** The wall clock in a camera's own box, which has EXIF's form wherever in the box it lies. */
async function makerDate(userData: Box[], createdAt: number): Promise<TaggedDate | undefined> {
  const maker = await userData
    .find(({ type }) => MAKER_BOXES.includes(type))
    ?.content.read(0, MAKER_BOX_BYTES);
  const date = parseDate(maker?.toString('latin1').match(/\d{4}:\d\d:\d\d \d\d:\d\d:\d\d/)?.[0]);
  return date && Math.abs(millisecondsOf(date.clock) - createdAt) < WIDEST_TIME_ZONE_MS ? date : undefined;
}

async function headerDate(movie: Movie, userData: Box[], offset?: number): Promise<TaggedDate | undefined> {
  // An offset would make a date of a clock that was never set.
  const utc = dateAt(movie.createdAt);
  if (!utc) return undefined;
  if (offset !== undefined) return dateAt(movie.createdAt, offset);
  // A GoPro writes the wall clock, unless it is of the kind that knows its time zone.
  const goPro = boxOf(userData, 'FIRM') && (await boxOf(userData, 'GPMF')?.read(0, MAKER_BOX_BYTES));
  if (boxOf(userData, 'FIRM') && !goPro?.includes('TZON')) return { ...utc, utc: false };
  return (await makerDate(userData, movie.createdAt)) ?? utc;
}

export async function readMovieNotes(movie: Movie, decodeText: DecodeText): Promise<Notes[]> {
  const userData = await boxesIn(boxOf(movie.boxes, 'udta'));
  const values = await unlessDamaged(() => readValues(movie.boxes, userData, decodeText));
  const value = (...names: string[]): string | undefined =>
    names.map((name) => values?.get(name)).find(Boolean);
  const top = (await unlessDamaged(() => boxesIn(movie.file, 'moof'))) ?? [];
  // Canon's cameras put their EXIF in a thumbnail.
  const thumbnail = await boxAt(boxOf(userData, 'CNTH'), 'CNDA');
  const stated = ['creationdate', '©day', 'date'].map((name) => parseDate(value(name))).find(Boolean);
  const offset = parseOffset(value('utc_offset'));
  const title = value('title', '©nam', 'titl', 'displayname');
  return [
    {
      ...(stated?.utc ? { recorded: dateAt(millisecondsOf(stated.clock), offset) } : { taken: stated }),
      captions: [value('description', 'desc', '©des', 'dscp'), title],
      title,
      keywords: value('keywords', 'keyw')?.split(','),
      position:
        parseIso6709(value('location.ISO6709', '©xyz', 'location')) ??
        (await unlessDamaged(() => readLocation(boxOf(userData, 'loci')))),
      make: value('make', 'manufacturer', '©mak'),
      model: value('model', '©mod'),
      livePhotoId: value('content.identifier'),
    },
    ...((thumbnail && (await unlessDamaged(() => readJpeg(thumbnail, decodeText)))?.notes) ?? []),
    ...(await readXmp(boxOf(userData, 'XMP_') ?? (await uuidBox(top, XMP_BOX)), decodeText)),
    (await unlessDamaged(() => notesOfSony(boxOf(top, 'meta')))) ?? {},
    { recorded: await headerDate(movie, userData, offset) },
  ];
}
