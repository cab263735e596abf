import sharp from 'sharp';
import { box } from '../support/media/containers.js';
import { hevcOf } from '../support/media/ffmpeg.js';
import { heicGrid } from '../support/media/heic-grid.js';
import { PROFILES, withProfile } from '../support/media/profiles.js';

const UNSET_TIME = '1999:09:09 09:09:09';
const UNSET_ID = 'x'.repeat(32);

const EXIF = {
  IFD0: { Make: 'Bench', Model: 'Bench One', Software: UNSET_ID, DateTime: UNSET_TIME },
  IFD2: {
    DateTimeOriginal: UNSET_TIME,
    DateTimeDigitized: UNSET_TIME,
    ExposureTime: '1/250',
    FNumber: '28/10',
    ISOSpeedRatings: '200',
    FocalLength: '35/1',
    LensModel: '35mm F2.8',
  },
};

/** Noise around mid-grey, the same for the same seed. */
function noise(width, height, strength, seed) {
  const bytes = Buffer.alloc(width * height * 3);
  let state = seed;
  for (let index = 0; index < bytes.length; index++) {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    bytes[index] = 128 + (state / 2 ** 32 - 0.5) * strength;
  }
  return sharp(bytes, { raw: { width, height, channels: 3 } });
}

/**
 * A JPEG with detail at every scale, since a flat one would cost nothing to decode. `layers` are pairs of a
 * feature's size in pixels and its strength. Seeds take turns at the colour profiles that `profiles` names.
 */
export async function template({ width, height, quality, layers, profiles }, seed) {
  const pixels = new Uint8ClampedArray(width * height * 3).fill(128);
  for (const [size, strength] of layers) {
    const layer = await noise(Math.ceil(width / size), Math.ceil(height / size), strength, seed * 1000 + size)
      .resize(width, height, { fit: 'fill' })
      .raw()
      .toBuffer();
    for (let index = 0; index < pixels.length; index++) pixels[index] += layer[index] - 128;
  }
  const jpeg = await sharp(pixels, { raw: { width, height, channels: 3 } })
    .withExif(EXIF)
    .jpeg({ quality })
    .toBuffer();
  return profiles ? withProfile(jpeg, PROFILES[profiles[seed % profiles.length]]) : jpeg;
}

/** As an iPhone's: 12 megapixels in Display P3, as 48 tiles. Here the tiles are all alike. */
export async function generatedHeic() {
  const layers = [
    [40, 50],
    [8, 16],
    [1, 16],
  ];
  const tile = await sharp(await template({ width: 512, height: 512, quality: 95, layers }, 1))
    .png()
    .toBuffer();
  const properties = [box('colr', 'prof', PROFILES['Display P3'])];
  return heicGrid(Array(48).fill(hevcOf(tile, 16)), { width: 4032, height: 3024, properties });
}

/** A template's copy with a capture time and an id of its own, and so with bytes like no other's. */
export function stamped(bytes, takenAt, number) {
  const copy = Buffer.from(bytes);
  const time = takenAt.toISOString().slice(0, 19).replaceAll('-', ':').replace('T', ' ');
  const head = copy.subarray(0, 2048);
  for (let at = head.indexOf(UNSET_TIME); at >= 0; at = head.indexOf(UNSET_TIME, at + 1))
    head.write(time, at);
  const id = String(number).padStart(32, '0');
  head.write(id, head.indexOf(UNSET_ID));
  // Decoders ignore what follows the picture's end, and a scan then takes each copy for a picture of its own.
  return Buffer.concat([copy, Buffer.from(id)]);
}
