import type { ByteRange } from '../../generated/catalog.js';
import { boxesIn } from '../../media/boxes.js';
import { type ByteSource, hasText, partOf, unlessDamaged } from '../../media/byte-source.js';
import type { JpegHeaders } from '../../media/jpeg.js';
import { openTiff } from '../../media/tiff.js';
import type { Notes } from './facts.js';

// A motion photo is a JPEG or a HEIC with an MP4 after the picture. Editors often drop the clip and keep
// the metadata that announces it, so a place counts only if an MP4 starts there.

const SAMSUNG_INDEX_BYTES = 4096;
const SAMSUNG_CLIP = 0x0a30;
const MPF_IMAGES = 0xb002;
/** How far past the last picture a clip that nothing points at may start. */
const SEARCH_BYTES = 64 * 1024;

type FindClip = () => Promise<ByteRange | undefined> | ByteRange | undefined;

/** Samsung ends a file with an index of named blocks, which counts backwards from its own start. */
async function inSamsungTrailer(file: ByteSource): Promise<ByteRange | undefined> {
  const tail = await file.read(Math.max(0, file.size - SAMSUNG_INDEX_BYTES), SAMSUNG_INDEX_BYTES);
  if (!hasText(tail, tail.length - 4, 'SEFT')) return undefined;
  const indexBytes = tail.readUInt32LE(tail.length - 8) + 8;
  const index = tail.subarray(-indexBytes, -8);
  if (!hasText(index, 0, 'SEFH')) return undefined;
  for (let at = 12; at + 12 <= index.length; at += 12) {
    if (index.readUInt16LE(at + 2) !== SAMSUNG_CLIP) continue;
    const start = file.size - indexBytes - index.readUInt32LE(at + 4);
    const block = await file.read(start, 128);
    const data = 8 + block.readUInt32LE(4);
    // In a HEIC the block only points at the clip.
    return hasText(block, data, 'mpv2')
      ? { start: block.readUInt32BE(data + 4), length: block.readUInt32BE(data + 8) }
      : { start: start + data, length: index.readUInt32LE(at + 8) - data };
  }
  return undefined;
}

/** A HEIC's clip is in a box of its own, after the others. */
async function inHeifBox(file: ByteSource): Promise<ByteRange | undefined> {
  const clip = (await boxesIn(file, 'mpvd')).find(({ type }) => type === 'mpvd');
  return clip && { start: clip.start, length: clip.content.size };
}

/** Some phones announce a clip and do not say where it is. It follows the pictures that the JPEG lists. */
async function afterLastPicture(file: ByteSource, jpeg: JpegHeaders): Promise<ByteRange | undefined> {
  for (const { n, start, content } of jpeg.segments) {
    if (n !== 2 || !hasText(await content.read(0, 4), 0, 'MPF\0')) continue;
    const tags = await openTiff(partOf(content, 4));
    const last = (await tags.bytes(MPF_IMAGES))?.subarray(-16);
    if (!last) break;
    const field = (at: number): number => (tags.littleEndian ? last.readUInt32LE(at) : last.readUInt32BE(at));
    // Offsets count from the list's own header, except that of the first picture, which is 0.
    const end = field(4) + (field(8) && field(8) + start + 4);
    const found = (await file.read(end, SEARCH_BYTES)).indexOf('ftyp', 4) - 4;
    if (found >= 0) return { start: end + found, length: file.size - end - found };
  }
  return undefined;
}

/** Fetches nothing for a photo that neither announces a clip nor is Samsung's, whose older phones do not. */
export async function findMotionClip(
  file: ByteSource,
  notes: readonly Notes[],
  jpeg?: JpegHeaders,
): Promise<ByteRange | undefined> {
  const hint = notes.find((note) => note.motion)?.motion;
  const samsung = notes.some(({ make }) => make && /^samsung/i.test(make));
  const places: FindClip[] = [];
  if (samsung) places.push(() => inSamsungTrailer(file));
  if (hint) {
    const { fromEnd = 0 } = hint;
    if (!jpeg) places.push(() => inHeifBox(file));
    places.push(() => ({ start: file.size - fromEnd, length: fromEnd }));
    if (!samsung) places.push(() => inSamsungTrailer(file));
    if (jpeg) places.push(() => afterLastPicture(file, jpeg));
  }
  for (const place of places) {
    const clip = await unlessDamaged(async () => {
      const range = await place();
      if (!range || !Number.isInteger(range.start) || range.start <= 0 || range.length < 16) return undefined;
      const whole = range.start + range.length <= file.size;
      return whole && hasText(await file.read(range.start, 8), 4, 'ftyp') ? range : undefined;
    });
    if (clip) return clip;
  }
  return undefined;
}
