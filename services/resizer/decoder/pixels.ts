import sharp, { type Sharp } from 'sharp';
import { type Size, turned } from '../../media/orientation.js';
import type { ClaimMemory } from './memory.js';
import type { NativeDecoder } from './protocol.js';

/** Decoded, with 8 bits a channel: red, green, blue and perhaps alpha. */
export interface Pixels extends Size {
  data: Buffer;
  channels: 1 | 2 | 3 | 4;
}

/** A picture whose headers have been read. Once `upright` has been applied, its size is as displayed. */
export interface Picture extends Size {
  /** Decodes it at a size no larger than its own, in sRGB. */
  decode(size: Size): Promise<Pixels>;
  /** Its decoder shrinks by averaging blocks of pixels, as a JPEG's does. */
  shrinksInBlocks?: boolean;
  /** All its frames, where it has several and they are within the limit. */
  animation?: () => Sharp;
}

/** What a picture is opened with. */
export interface DecodeContext {
  maxPixels: number;
  claim: ClaimMemory;
  ffmpeg?: NativeDecoder;
}

export function imageOf({ data, width, height, channels }: Pixels): Sharp {
  return sharp(data, { raw: { width, height, channels }, limitInputPixels: false });
}

export async function pixelsOf(image: Sharp): Promise<Pixels> {
  const { data, info } = await image.raw().toBuffer({ resolveWithObject: true });
  return { data, width: info.width, height: info.height, channels: info.channels };
}

/** For decoders that can only give the whole picture at its full size. */
export function pictureOf(pixels: Pixels): Picture {
  const { width, height } = pixels;
  return { width, height, decode: (size) => pixelsOf(imageOf(pixels).resize({ ...size, fit: 'fill' })) };
}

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

/** Applies an EXIF orientation, after the picture has been shrunk. One that is turned does not animate. */
export function upright(stored: Picture, orientation: number): Picture {
  const [mirror, angle] = UPRIGHT[orientation] ?? [];
  if (angle === undefined) return stored;
  return {
    ...turned(stored, orientation),
    shrinksInBlocks: stored.shrinksInBlocks,
    async decode(size) {
      const pixels = await stored.decode(turned(size, orientation));
      return pixelsOf(imageOf(pixels).flop(mirror).rotate(angle));
    },
  };
}
