import sharp from 'sharp';
import { unlessDamaged } from '../../media/byte-source.js';
import type { ColourCodes } from '../../media/heif.js';
import { TAG } from '../../media/tiff.js';
import { type ColourSpace, type Curve, type Matrix, readColourSpace } from './icc.js';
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
const toSrgb = (light: number): number =>
  light <= 0.0031308 ? light * 12.92 : 1.055 * light ** (1 / 2.4) - 0.055;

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

/** Linear light is counted in this many steps, which are finer than the darkest step of sRGB. */
const STEPS = 16_383;
/** The matrix is applied in whole numbers, with this many bits after the point. */
const FRACTION_BITS = 13;
const ENCODED = Uint8ClampedArray.from({ length: STEPS + 1 }, (_, light) => toSrgb(light / STEPS) * 255);

const tableOf = (curve: Curve): Int32Array =>
  Int32Array.from({ length: 256 }, (_, value) => Math.round(Math.min(1, curve(value / 255)) * STEPS));

function encodeLight(mixed: number): number {
  const light = mixed >> FRACTION_BITS;
  return ENCODED[light < 0 ? 0 : light > STEPS ? STEPS : light] as number;
}

/** Converts in place. It runs for millions of pixels, so the loop holds nothing but look-ups and sums. */
function convert(pixels: Pixels, { curves, matrix }: ColourSpace): Pixels {
  const { data, channels } = pixels;
  const [reds, greens, blues] = [tableOf(curves[0]), tableOf(curves[1]), tableOf(curves[2])];
  const factors = Int32Array.from(matrix.flat(), (factor) => Math.round(factor * 2 ** FRACTION_BITS));
  const [rr = 0, rg = 0, rb = 0, gr = 0, gg = 0, gb = 0, br = 0, bg = 0, bb = 0] = factors;
  const { imul } = Math;
  for (let at = 0, end = data.length; at < end; at += channels) {
    const red = reds[data[at] as number] as number;
    const green = greens[data[at + 1] as number] as number;
    const blue = blues[data[at + 2] as number] as number;
    data[at] = encodeLight(imul(rr, red) + imul(rg, green) + imul(rb, blue));
    data[at + 1] = encodeLight(imul(gr, red) + imul(gg, green) + imul(gb, blue));
    data[at + 2] = encodeLight(imul(br, red) + imul(bg, green) + imul(bb, blue));
  }
  return pixels;
}

/** Makers' sRGB profiles differ in their names and their rounding, so it is their numbers that are compared. */
function isSrgb({ curves, matrix }: ColourSpace): boolean {
  const samePrimaries = matrix.every((row, down) =>
    row.every((factor, across) => Math.abs(factor - Number(down === across)) < 0.002),
  );
  const sameCurve = (curve: Curve): boolean =>
    tableOf(curve).every((light, value) => Math.abs((ENCODED[light] ?? Infinity) - value) <= 1);
  return samePrimaries && curves.every(sameCurve);
}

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
