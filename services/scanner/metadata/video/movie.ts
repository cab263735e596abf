import { type Box, boxAt, boxesIn, boxOf, fieldsOf } from '../../../media/boxes.js';
import { type ByteSource, hasText, partOf, unlessDamaged } from '../../../media/byte-source.js';
import type { Size } from '../../../media/orientation.js';
import { type Facts, onlySound } from '../facts.js';
import type { DecodeText } from '../text.js';
import { sizeOfAvcRecord, stretched } from './codecs.js';
import { readMovieNotes } from './movie-notes.js';

const SECONDS_FROM_1904_TO_1970 = 2_082_844_800;
const SECONDS_FROM_1970_TO_2000 = 946_684_800;

/** Where pixels are not square, as from a DV camera, the track's header may leave that out. */
async function stretchedSize(track: ByteSource): Promise<Size | undefined> {
  const descriptions = await boxAt(track, 'mdia/minf/stbl/stsd');
  const [first] = await boxesIn(descriptions && partOf(descriptions, 8));
  if (!first) return undefined;
  const sides = await first.content.read(24, 4);
  const coded = { width: sides.readUInt16BE(0), height: sides.readUInt16BE(2) };
  const details = await boxesIn(partOf(first.content, 78));
  const aspect = await boxOf(details, 'pasp')?.read(0, 8);
  const record = await boxOf(details, 'avcC')?.read(0, 512);
  const size = aspect
    ? stretched(coded, aspect.readUInt32BE(0) / aspect.readUInt32BE(4))
    : record && sizeOfAvcRecord(record);
  return size?.width === coded.width ? undefined : size;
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

/**
 * The header counts seconds from 1904, but some phones and converters count from 1970, which puts a video
 * of 2012 in 1946. An old film that somebody dated by hand is told from those by its whole minute.
 */
function creationTime(seconds: number): number {
  const from1970 =
    seconds > SECONDS_FROM_1970_TO_2000 && seconds < SECONDS_FROM_1904_TO_1970 && seconds % 60 !== 0;
  return (from1970 ? seconds : seconds - SECONDS_FROM_1904_TO_1970) * 1000;
}

function contentTypeOf(start: Buffer): string {
  if (!hasText(start, 4, 'ftyp') || hasText(start, 8, 'qt')) return 'video/quicktime';
  if (hasText(start, 8, '3g')) return hasText(start, 8, '3g2') ? 'video/3gpp2' : 'video/3gpp';
  return 'video/mp4';
}

/** MP4, MOV and 3GP. */
export async function readMovie(file: ByteSource, decodeText: DecodeText): Promise<Facts> {
  const movie = await boxesIn(await boxAt(file, 'moov'));
  const header = await boxOf(movie, 'mvhd')?.read(0, 32);
  if (!header) throw new RangeError('The movie has no header');
  const size = await displayedSize(movie);
  if (!size) throw onlySound();
  const next = fieldsOf(header);
  const word = next(4) >>> 24 === 1 ? 8 : 4;
  const [created, , ticksPerSecond, ticks] = [next(word), next(word), next(4), next(word)];
  const createdAt = creationTime(created);
  return {
    contentType: contentTypeOf(await file.read(0, 12)),
    ...size,
    durationSeconds: ticks === 0xffffffff ? 0 : ticks / ticksPerSecond,
    notes: (await unlessDamaged(() => readMovieNotes({ file, boxes: movie, createdAt }, decodeText))) ?? [],
  };
}
