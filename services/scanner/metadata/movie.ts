import { type Box, boxAt, boxesIn, boxOf, fieldsOf, uuidBox } from '../../media/boxes.js';
import { type ByteSource, hasText, partOf, unlessDamaged } from '../../media/byte-source.js';
import type { Size } from '../../media/orientation.js';
import { clockAt } from './dates.js';
import { type Facts, type Notes, onlySound } from './facts.js';
import { readJpeg } from './photos.js';
import { decodeText } from './text.js';
import { readXmp } from './xmp.js';

const SECONDS_FROM_1904_TO_1970 = 2_082_844_800;
const XMP_BOX = 'be7acfcb97a942e89c71999491e3afac';
const MAX_TEXT_BYTES = 8192;
const WIDEST_TIME_ZONE_MS = 15 * 3_600_000;

/** Where pixels are not square, as from a DV camera, the track's header may leave that out. */
async function stretchedSize(track: ByteSource): Promise<Size | undefined> {
  const descriptions = await boxAt(track, 'mdia/minf/stbl/stsd');
  const [first] = await boxesIn(descriptions && partOf(descriptions, 8));
  const aspect = await (await boxAt(first && partOf(first.content, 78), 'pasp'))?.read(0, 8);
  const stretch = aspect && aspect.readUInt32BE(0) / aspect.readUInt32BE(4);
  if (!first || !stretch || stretch === 1 || stretch > 10) return undefined;
  const coded = await first.content.read(24, 4);
  return { width: Math.round(coded.readUInt16BE(0) * stretch), height: coded.readUInt16BE(2) };
}

async function displayedSize(movie: Box[]): Promise<Size | undefined> {
  for (const { type, content } of movie) {
    const handler = type === 'trak' && (await (await boxAt(content, 'mdia/hdlr'))?.read(8, 4));
    if (!handler || !hasText(handler, 0, 'vide')) continue;
    const header = await (await boxAt(content, 'tkhd'))?.read(0, 96);
    if (!header) continue;
    const matrix = header[0] === 1 ? 52 : 40;
    const stated = (at: number): number => Math.round(header.readUInt32BE(matrix + at) / 0x10000);
    const { width, height } = (await unlessDamaged(() => stretchedSize(content))) ?? {
      width: stated(36),
      height: stated(40),
    };
    const sideways = Math.abs(header.readInt32BE(matrix + 4)) > Math.abs(header.readInt32BE(matrix));
    return sideways ? { width: height, height: width } : { width, height };
  }
  return undefined;
}

/** Named values: Apple's and Android's keys, iTunes' list, and QuickTime's old user data. */
async function readValues(movie: Box[], userData: Box[]): Promise<Map<string, string>> {
  const values = new Map<string, string>();
  for (const { type, content } of userData) {
    if (type.startsWith('©')) {
      const bytes = await content.read(0, MAX_TEXT_BYTES);
      if (bytes.length > 4) values.set(type, decodeText(bytes.subarray(4, 4 + bytes.readUInt16BE(0))));
    }
  }
  for (const meta of [boxOf(userData, 'meta'), boxOf(movie, 'meta')]) {
    if (!meta) continue;
    // MP4 puts a version before the boxes, and QuickTime does not.
    const parts = await boxesIn(hasText(await meta.read(4, 4), 0, 'hdlr') ? meta : partOf(meta, 4));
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

/**
 * The header's time is in UTC on a phone, and the wall clock on most cameras. Where the file gives its
 * zone, or its name gives nearly the same time as Android's do, the wall clock is known.
 */
function headerClock(createdAt: number, offset: string | undefined, key: string): string | undefined {
  const zone = /^([+-])(\d\d):?(\d\d)/.exec(offset ?? '');
  if (zone)
    return clockAt(createdAt + Number(`${zone[1]}1`) * (Number(zone[2]) * 60 + Number(zone[3])) * 60_000);
  const named = /(\d{4})-?(\d\d)-?(\d\d)[ _-](\d\d)[.-]?(\d\d)[.-]?(\d\d)[^/]*$/.exec(key);
  const clock = named && `${named.slice(1, 4).join('-')}T${named.slice(4).join(':')}`;
  return clock && Math.abs(Date.parse(`${clock}Z`) - createdAt) < WIDEST_TIME_ZONE_MS
    ? clock
    : clockAt(createdAt);
}

async function readNotes(file: ByteSource, movie: Box[], createdAt: number, key: string): Promise<Notes[]> {
  const userData = await boxesIn(boxOf(movie, 'udta'));
  const values = (await unlessDamaged(() => readValues(movie, userData))) ?? new Map<string, string>();
  const top = (await unlessDamaged(() => boxesIn(file, 'moof'))) ?? [];
  // Canon's cameras put their EXIF in a thumbnail.
  const thumbnail = await boxAt(boxOf(userData, 'CNTH'), 'CNDA');
  return [
    {
      taken: values.get('creationdate') ?? values.get('©day'),
      captions: [
        values.get('description') ?? values.get('desc') ?? values.get('©des'),
        values.get('title') ?? values.get('©nam'),
      ],
      keywords: (values.get('keywords') ?? values.get('keyw'))?.split(','),
      make: values.get('make') ?? values.get('manufacturer') ?? values.get('©mak'),
      model: values.get('model') ?? values.get('©mod'),
      livePhotoId: values.get('content.identifier'),
    },
    ...((thumbnail && (await unlessDamaged(() => readJpeg(thumbnail)))?.notes) ?? []),
    ...(await readXmp(boxOf(userData, 'XMP_') ?? (await uuidBox(top, XMP_BOX)))),
    { created: headerClock(createdAt, values.get('utc_offset'), key) },
  ];
}

function contentTypeOf(start: Buffer): string {
  if (!hasText(start, 4, 'ftyp') || hasText(start, 8, 'qt')) return 'video/quicktime';
  if (hasText(start, 8, '3g')) return hasText(start, 8, '3g2') ? 'video/3gpp2' : 'video/3gpp';
  return 'video/mp4';
}

/** MP4, MOV and 3GP. */
export async function readMovie(file: ByteSource, key: string): Promise<Facts> {
  const movie = await boxesIn(await boxAt(file, 'moov'));
  const header = await boxOf(movie, 'mvhd')?.read(0, 32);
  if (!header) throw new RangeError('The movie has no header');
  const size = await displayedSize(movie);
  if (!size) throw onlySound();
  const next = fieldsOf(header);
  const word = next(4) >>> 24 === 1 ? 8 : 4;
  const [created, , ticksPerSecond, ticks] = [next(word), next(word), next(4), next(word)];
  const createdAt = (created - SECONDS_FROM_1904_TO_1970) * 1000;
  return {
    contentType: contentTypeOf(await file.read(0, 12)),
    ...size,
    durationSeconds: ticks === 0xffffffff ? 0 : ticks / ticksPerSecond,
    notes: (await unlessDamaged(() => readNotes(file, movie, createdAt, key))) ?? [],
  };
}
