// Converts pixels to sRGB from a colour space that is three curves and a matrix.
import type { ColourSpace, Curve } from './icc.js';
import type { Pixels } from './pixels.js';

/** Linear light is counted in this many steps, which are finer than the darkest step of sRGB. */
const STEPS = 16_383;
/** No real colour space has a larger factor in its matrix. A damaged profile may. */
const MAX_FACTOR = 4;
/** The furthest that three channels' light can add up to, either way. */
const REACH = 3 * MAX_FACTOR * STEPS;

const toSrgb = (light: number): number =>
  light <= 0.0031308 ? light * 12.92 : 1.055 * light ** (1 / 2.4) - 0.055;

const ENCODED = Uint8ClampedArray.from({ length: STEPS + 1 }, (_, light) => toSrgb(light / STEPS) * 255);

const tableOf = (curve: Curve): Int32Array =>
  Int32Array.from({ length: 256 }, (_, value) => Math.round(Math.min(1, curve(value / 255)) * STEPS));

/**
 * The loop runs for millions of pixels, so it holds nothing but look-ups and sums. Its two tables are made once,
 * in a closure: V8 then takes them for constants, which saves nearly half of the time.
 */
function createConverter(): (pixels: Pixels, space: ColourSpace) => Pixels {
  /** For each channel and each of its values, the red, green and blue light that it adds in sRGB. */
  const shares = new Int32Array(3 * 256 * 3);
  /** From -REACH on, since looking up light beyond black and white is quicker than clipping it. */
  const encoded = new Uint8Array(2 * REACH + 1).fill(255, REACH);
  encoded.set(ENCODED, REACH);

  function mix(data: Buffer, channels: number): void {
    for (let at = 0, end = data.length; at < end; at += channels) {
      const r = 3 * (data[at] as number);
      const g = 3 * (data[at + 1] as number) + 768;
      const b = 3 * (data[at + 2] as number) + 1536;
      const red = (shares[r] as number) + (shares[g] as number) + (shares[b] as number);
      const green = (shares[r + 1] as number) + (shares[g + 1] as number) + (shares[b + 1] as number);
      const blue = (shares[r + 2] as number) + (shares[g + 2] as number) + (shares[b + 2] as number);
      data[at] = encoded[red] as number;
      data[at + 1] = encoded[green] as number;
      data[at + 2] = encoded[blue] as number;
    }
  }

  return (pixels, { curves, matrix }) => {
    for (const [from, curve] of curves.entries()) {
      for (const [value, light] of tableOf(curve).entries()) {
        for (const [to, row] of matrix.entries()) {
          const factor = Math.max(-MAX_FACTOR, Math.min(MAX_FACTOR, row[from] ?? 0));
          shares[(from * 256 + value) * 3 + to] = Math.round(light * factor) + (from === 0 ? REACH : 0);
        }
      }
    }
    mix(pixels.data, pixels.channels);
    return pixels;
  };
}

/** Converts in place. */
export const convert = createConverter();

/** Makers' sRGB profiles differ in their names and their rounding, so it is their numbers that are compared. */
export function isSrgb({ curves, matrix }: ColourSpace): boolean {
  const samePrimaries = matrix.every((row, down) =>
    row.every((factor, across) => Math.abs(factor - Number(down === across)) < 0.002),
  );
  const sameCurve = (curve: Curve): boolean =>
    tableOf(curve).every((light, value) => Math.abs((ENCODED[light] ?? Infinity) - value) <= 1);
  return samePrimaries && curves.every(sameCurve);
}
