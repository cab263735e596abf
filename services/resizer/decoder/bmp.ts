import { decode } from 'bmp-ts';
import { type Picture, pictureOf } from './pixels.js';

/** Where the header's fields are in the file. */
const AT = { headerBytes: 14, bitsPerPixel: 28, compression: 30, colours: 46, masks: 54 };
const MAX_COLOURS = 256;
/** The masks for red, green and blue that a file without its own has, by its bits a pixel. */
const DEFAULT_MASKS: Record<number, number[]> = { 16: [0x7c00, 0x3e0, 0x1f], 32: [0xff0000, 0xff00, 0xff] };

/** bmp-ts takes two fields at their word where it should not, so they are corrected in place. */
function correctHeader(bytes: Buffer): void {
  // It keeps an object for every colour that is claimed, though no pixel can name more than 256.
  bytes.writeUInt32LE(Math.min(MAX_COLOURS, bytes.readUInt32LE(AT.colours)), AT.colours);
  // The longer headers have room for masks, which are often zero when the compression field does not call for them.
  if (bytes.readUInt32LE(AT.headerBytes) < 52 || bytes.readUInt32LE(AT.compression) !== 0) return;
  const masks = DEFAULT_MASKS[bytes.readUInt16LE(AT.bitsPerPixel)] ?? [];
  masks.forEach((mask, index) => bytes.writeUInt32LE(mask, AT.masks + 4 * index));
}

/** A BMP with no use for its alpha channel leaves it at zero, which must not make it invisible. */
function fillUnusedAlpha(rgba: Buffer): void {
  for (let at = 3; at < rgba.length; at += 4) if (rgba[at] !== 0) return;
  for (let at = 3; at < rgba.length; at += 4) rgba[at] = 255;
}

export function openBmp(bytes: Buffer, maxPixels: number): Picture {
  correctHeader(bytes);
  const { data, width, height } = decode(bytes, { toRGBA: true, maxResolutionInMP: maxPixels / 1e6 });
  fillUnusedAlpha(data);
  return pictureOf({ data, width, height, channels: 4 });
}
