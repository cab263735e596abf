import sharp, { type SharpOptions } from 'sharp';
import { GalleryError } from '../../platform/errors.js';
import { bufferSource, type ByteSource, readAll, unlessDamaged } from '../../media/byte-source.js';
import { formatOf, isVideoFormat } from '../../media/formats.js';
import { readHeifHeaders } from '../../media/heif.js';
import { turned } from '../../media/orientation.js';
import { readRaw } from '../../media/raw.js';
import { assertPixels } from '../limits.js';
import { type OpenFile, readFault } from '../open-checked.js';
import { codesToSrgb } from './colour.js';
import { openHeic } from './heic.js';
import { imageOf, type Picture, type Pixels, pixelsOf } from './pixels.js';

/** A larger file is decoded as it is read, where the system can name an open file. */
const IN_MEMORY_BYTES = 32 * 1024 * 1024;
/** An animation is held whole in memory. Past this, in all its frames, its first frame is shown. */
const MAX_ANIMATION_PIXELS = 100e6;

// A file that is cut short shows what it has. The pixel limit is checked here, with a clearer message than sharp's.
const TOLERANT: SharpOptions = { failOn: 'none', limitInputPixels: false };

/** For each EXIF orientation from 2: whether to mirror, and how far to turn clockwise after that. */
const UPRIGHT: Record<number, [boolean, number]> = {
  2: [true, 0],
  3: [false, 180],
  4: [true, 180],
  5: [true, 270],
  6: [false, 90],
  7: [true, 90],
  8: [false, 270],
};

const isBlank = ({ data }: Pixels): boolean => data.subarray(1).equals(data.subarray(0, -1));

/** `orientation` stands in for the picture's own: a RAW file's preview is turned as the RAW file says. */
async function openWithSharp(
  input: Buffer | string,
  maxPixels: number,
  orientation?: number,
): Promise<Picture> {
  const header = await sharp(input, TOLERANT).metadata();
  assertPixels(header, maxPixels);
  const turn = orientation ?? header.orientation ?? 1;
  const { width, height, pages = 1 } = header;
  const fits = width * height * pages <= Math.min(maxPixels, MAX_ANIMATION_PIXELS);
  const moves = pages > 1 && ['gif', 'webp'].includes(header.format) && turn === 1 && fits;
  return {
    ...turned(header, turn),
    animation: moves ? () => sharp(input, { ...TOLERANT, animated: true }) : undefined,
    async decode(size) {
      const read = (options: SharpOptions): Promise<Pixels> => {
        const image = sharp(input, options).resize({ ...turned(size, turn), fit: 'fill' });
        // sharp takes 16-bit pixels with a profile to Display P3, and leaves them there unless told.
        if (header.space === 'rgb16' && header.hasProfile) image.withIccProfile('srgb', { attach: false });
        return pixelsOf(image);
      };
      let pixels = await read(TOLERANT);
      // An unreadable file comes out blank. A strict second read tells it from a picture that really is blank.
      if (isBlank(pixels)) pixels = await read({ ...TOLERANT, failOn: 'error' });
      const [mirror, angle] = UPRIGHT[turn] ?? [];
      return angle === undefined ? pixels : pixelsOf(imageOf(pixels).flop(mirror).rotate(angle));
    },
  };
}

async function openAvif(bytes: Buffer, maxPixels: number): Promise<Picture> {
  const picture = await openWithSharp(bytes, maxPixels, 1);
  const { icc, colour } = (await unlessDamaged(() => readHeifHeaders(bufferSource(bytes)))) ?? {};
  if (icc || !colour) return picture;
  return { ...picture, decode: async (size) => codesToSrgb(await picture.decode(size), colour) };
}

function sourceOf({ handle, size }: OpenFile): ByteSource {
  return {
    size,
    async read(start, length) {
      const wanted = Math.max(0, Math.min(length, size - start));
      if (wanted === 0) return Buffer.alloc(0);
      const { buffer, bytesRead } = await handle
        .read(Buffer.allocUnsafe(wanted), 0, wanted, start)
        .catch(readFault);
      return buffer.subarray(0, bytesRead);
    },
  };
}

export async function openPicture(input: OpenFile | Buffer, maxPixels: number): Promise<Picture> {
  const inMemory = Buffer.isBuffer(input);
  const source = inMemory ? bufferSource(input) : sourceOf(input);
  const format = formatOf(inMemory ? input : input.head);
  if (!format || isVideoFormat(format)) throw new GalleryError('unprocessable', 'This is not a picture.');
  if (format === 'heic') return openHeic(await readAll(source), maxPixels);
  if (format === 'avif') return openAvif(await readAll(source), maxPixels);
  const raw = await readRaw(source, format);
  if (raw?.preview) return openWithSharp(await readAll(raw.preview.bytes), maxPixels, raw.orientation);
  const streamed = !inMemory && source.size > IN_MEMORY_BYTES && process.platform === 'linux';
  return openWithSharp(streamed ? `/proc/self/fd/${input.handle.fd}` : await readAll(source), maxPixels);
}
