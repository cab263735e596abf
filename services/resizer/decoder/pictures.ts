import sharp, { type Metadata, type Sharp, type SharpOptions } from 'sharp';
import { bufferSource, type ByteSource, readAll, unlessDamaged } from '../../media/byte-source.js';
import { formatOf, isVideoFormat } from '../../media/formats.js';
import { readHeifHeaders, remainingOrientation } from '../../media/heif.js';
import type { Size } from '../../media/orientation.js';
import { readPngHeaders } from '../../media/png.js';
import { readRaw } from '../../media/raw.js';
import { resizerError } from '../error-codes.js';
import { assertPixels } from '../limits.js';
import { type OpenFile, readFault } from '../open-checked.js';
import { codesToSrgb, profileToSrgb } from './colour.js';
import { openHeic } from './heic.js';
import { type DecodeContext, type Picture, type Pixels, pixelsOf, upright } from './pixels.js';

/** A larger file is decoded as it is read, where the system can name an open file. */
const IN_MEMORY_BYTES = 32 * 1024 * 1024;
/** An animation is held whole in memory. Past this, in all its frames, its first frame is shown. */
const MAX_ANIMATION_PIXELS = 100e6;

// A file that is cut short shows what it has. The pixel limit is checked here, with a clearer message than sharp's.
const TOLERANT: SharpOptions = { failOn: 'none', limitInputPixels: false };

const isBlank = ({ data }: Pixels): boolean => data.subarray(1).equals(data.subarray(0, -1));

/** The memory that a pixel takes, for the kinds of file that are held whole. Others are shrunk as they are read. */
function bytesAPixel({ format, isProgressive, chromaSubsampling, channels, depth }: Metadata): number {
  const samples = chromaSubsampling === '4:2:0' ? 1.5 : channels;
  if (format === 'jpeg') return isProgressive ? 2 * samples : 0;
  if (format === 'png') return isProgressive ? channels * (depth === 'ushort' ? 2 : 1) : 0;
  // What a TIFF needs depends on every tag of every page, so it is only measured.
  return { gif: 5, webp: 5, heif: 10 }[format as string] ?? 0;
}

/**
 * sharp has a JPEG decoded at half its size only for a third of it or less, and a phone's large view is a little
 * more than a third. libvips takes that order in a file's name too. Gives undefined where it is of no use or fails,
 * since only a strict read tells a fault of the disk from a file that is cut short.
 */
async function decodeHalved(path: string, header: Metadata, size: Size): Promise<Pixels | undefined> {
  const shrunk = Math.min(header.width / size.width, header.height / size.height);
  if (header.format !== 'jpeg' || header.space !== 'srgb' || shrunk < 2 || shrunk >= 3) return undefined;
  const image = sharp(`${path}[shrink=2]`, { ...TOLERANT, failOn: 'error', ignoreIcc: true });
  return pixelsOf(image.resize({ ...size, fit: 'fill' })).catch(() => undefined);
}

interface OpenOptions {
  /** Stands in for the one that sharp finds: a RAW file's preview is turned as the RAW file says. */
  orientation?: number;
  unlimited?: boolean;
  /** A name for the open file that the input is. */
  path?: string;
}

async function openWithSharp(
  input: Buffer | string,
  { maxPixels, claim }: DecodeContext,
  { orientation, unlimited = false, path }: OpenOptions,
): Promise<Picture> {
  const tolerant = { ...TOLERANT, unlimited };
  const header = await sharp(input, tolerant).metadata();
  assertPixels(header, maxPixels);
  const { width, height, pages = 1 } = header;
  const fits = width * height * pages <= Math.min(maxPixels, MAX_ANIMATION_PIXELS);
  const moves = pages > 1 && ['gif', 'webp'].includes(header.format) && fits;
  claim(width * height * bytesAPixel(header));
  // An RGB profile is applied after shrinking, to far fewer pixels.
  const icc = header.space === 'srgb' ? header.icc : undefined;
  const animation = (): Sharp => {
    claim(width * height * pages * 4);
    return sharp(input, { ...tolerant, animated: true });
  };
  const stored: Picture = {
    width,
    height,
    shrinksInBlocks: header.format === 'jpeg',
    animation: moves ? animation : undefined,
    async decode(size) {
      const read = (options: SharpOptions): Promise<Pixels> => {
        const image = sharp(input, { ...options, ignoreIcc: icc !== undefined }).resize({
          ...size,
          fit: 'fill',
        });
        // sharp takes 16-bit pixels with a profile to Display P3, and leaves them there unless told.
        if (header.space === 'rgb16' && header.hasProfile) image.withIccProfile('srgb', { attach: false });
        return pixelsOf(image);
      };
      const first = (path ? await decodeHalved(path, header, size) : undefined) ?? (await read(tolerant));
      // An unreadable file comes out blank. A strict second read tells it from a picture that really is blank.
      const pixels = isBlank(first) ? await read({ ...tolerant, failOn: 'error' }) : first;
      return icc ? profileToSrgb(pixels, icc) : pixels;
    },
  };
  return upright(stored, orientation ?? header.orientation ?? 1);
}

async function openAvif(bytes: Buffer, context: DecodeContext): Promise<Picture> {
  const headers = await unlessDamaged(() => readHeifHeaders(bufferSource(bytes)));
  const orientation = headers ? await remainingOrientation(headers) : 1;
  const picture = await openWithSharp(bytes, context, { orientation });
  const { icc, colour } = headers ?? {};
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

export async function openPicture(input: OpenFile | Buffer, context: DecodeContext): Promise<Picture> {
  const { maxPixels } = context;
  const inMemory = Buffer.isBuffer(input);
  const source = inMemory ? bufferSource(input) : sourceOf(input);
  const format = formatOf(inMemory ? input : input.head);
  if (!format || isVideoFormat(format)) throw resizerError('not-a-picture');
  if (format === 'heic') return openHeic(await readAll(source), context);
  if (format === 'avif') return openAvif(await readAll(source), context);
  if (format === 'bmp') return (await import('./bmp.js')).openBmp(await readAll(source), maxPixels);
  if (format === 'jxl') return (await import('./jxl.js')).openJxl(await readAll(source), maxPixels);
  const raw = await readRaw(source, format);
  if (raw?.preview) {
    return openWithSharp(await readAll(raw.preview.bytes), context, { orientation: raw.orientation });
  }
  const path = !inMemory && process.platform === 'linux' ? `/proc/self/fd/${input.handle.fd}` : undefined;
  return openWithSharp(path && source.size > IN_MEMORY_BYTES ? path : await readAll(source), context, {
    path,
    // libvips overlooks a PNG's EXIF where it follows the pixels, or is written as text.
    orientation: format === 'png' ? (await readPngHeaders(source)).orientation : undefined,
    // libvips allows a TIFF 50 MiB, too little for layers or one large strip. memory.ts sets the limit instead.
    unlimited: format === 'tiff',
  });
}
