import sharp from 'sharp';
import { unlessDamaged } from '../../media/byte-source.js';
import type { ColourCodes } from '../../media/heif.js';
import { TAG } from '../../media/tiff.js';
import { convert, isSrgb } from './colour-tables.js';
import { type Curve, type Matrix, readColourSpace } from './icc.js';
import { type Pixels, pixelsOf } from './pixels.js';

const [SHORT, LONG, BYTES] = [3, 4, 7];

/** sharp takes a colour profile only from a file, so the pixels are wrapped in the plainest one: a TIFF. */
function convertWithSharp(pixels: Pixels, icc: Buffer): Promise<Pixels> {
  const { data, width, height, channels } = pixels;
  const header = Buffer.alloc(256);
  const tags = [
    [TAG.width, LONG, 1, width],
    [TAG.height, LONG, 1, height],
    [TAG.bitsPerSample, SHORT, 1, 8],
    [TAG.photometric, SHORT, 1, 2],
    [TAG.stripOffsets, LONG, 1, header.length + icc.length],
    [TAG.samplesPerPixel, SHORT, 1, channels],
    [TAG.stripLengths, LONG, 1, data.length],
    ...(channels === 4 ? [[TAG.extraSamples, SHORT, 1, 2]] : []),
    [TAG.colourProfile, BYTES, icc.length, header.length],
  ];
  let at = header.writeUInt16LE(tags.length, header.write('II*\0\x08\0\0\0', 'latin1'));
  for (const fields of tags) {
    fields.forEach((value, index) => (at = header.writeUIntLE(value, at, index < 2 ? 2 : 4)));
  }
  return pixelsOf(sharp(Buffer.concat([header, icc, data]), { limitInputPixels: false, failOn: 'none' }));
}

/** From linear light in these primaries to linear sRGB: BT.2020, then Display P3. */
const MATRICES: Record<number, Matrix> = {
  9: [
    [1.6605, -0.5876, -0.0728],
    [-0.1246, 1.1329, -0.0083],
    [-0.0182, -0.1006, 1.1187],
  ],
  12: [
    [1.2249, -0.2249, 0],
    [-0.0421, 1.0421, 0],
    [-0.0196, -0.0786, 1.0983],
  ],
};

const fromSrgb = (value: number): number =>
  value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;

/** Leaves the shadows and middle tones, and eases what is brighter than paper under white. */
const rollOff = (light: number): number => (light < 0.5 ? light : 1 - 0.25 / light);

/** The HDR curves, PQ and then HLG, scaled so that the white of paper is 1. */
const HDR_CURVES: Record<number, Curve> = {
  16: (value) => {
    const power = value ** (1 / 78.84375);
    return rollOff(
      (10_000 / 203) *
        (Math.max(0, power - 0.8359375) / (18.8515625 - 18.6875 * power)) ** (1 / 0.1593017578125),
    );
  },
  18: (value) => {
    const scene =
      value <= 0.5 ? value ** 2 / 3 : (Math.exp((value - 0.55991073) / 0.17883277) + 0.28466892) / 12;
    return rollOff((1000 / 203) * scene ** 1.2);
  },
};

/**
 * May convert in place. sharp takes longer to convert a photo than to decode it, even from sRGB to sRGB,
 * so it is left only the rare profiles that hold tables.
 */
export async function profileToSrgb(pixels: Pixels, icc: Buffer): Promise<Pixels> {
  const space = await unlessDamaged(() => readColourSpace(icc));
  if (!space || pixels.channels < 3) return convertWithSharp(pixels, icc);
  return isSrgb(space) ? pixels : convert(pixels, space);
}

/** Converts in place. Colour spaces other than these are near enough to sRGB. */
export function codesToSrgb(pixels: Pixels, { primaries, transfer }: ColourCodes): Pixels {
  const matrix = MATRICES[primaries];
  if (!matrix || pixels.channels < 3) return pixels;
  const curve = HDR_CURVES[transfer] ?? fromSrgb;
  return convert(pixels, { curves: [curve, curve, curve], matrix });
}
