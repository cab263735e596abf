import sharp, { type Sharp } from 'sharp';
import type { Size } from '../../media/orientation.js';

/** Decoded, with 8 bits a channel: red, green, blue and perhaps alpha. */
export interface Pixels extends Size {
  data: Buffer;
  channels: 1 | 2 | 3 | 4;
}

/** A picture whose headers have been read. Its size is as displayed. */
export interface Picture extends Size {
  /** Decodes it at a size no larger than its own, upright and in sRGB. */
  decode(size: Size): Promise<Pixels>;
  /** All its frames, where it has several and they are within the limit. */
  animation?: () => Sharp;
}

export function imageOf({ data, width, height, channels }: Pixels): Sharp {
  return sharp(data, { raw: { width, height, channels }, limitInputPixels: false });
}

export async function pixelsOf(image: Sharp): Promise<Pixels> {
  const { data, info } = await image.raw().toBuffer({ resolveWithObject: true });
  return { data, width: info.width, height: info.height, channels: info.channels };
}
