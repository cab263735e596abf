import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { template } from '../../../test/bench/photos.js';
import { PROFILES, withProfile } from '../../../test/support/media/profiles.js';
import { crop, fit, useRendering } from '../../../test/support/media/render.js';
import { renditionSize } from '../../media/renditions.js';

// The decoder's short cuts are held against the plain way, which earlier releases took: sharp converts the
// profile, shrinks the photo to the large view, and makes every rendition from that as WebP.

const { render, make, scanned } = useRendering();
const valuesOf = (picture) => sharp(picture).raw().toBuffer();

describe('colours', () => {
  const LEVELS = [0, 4, 16, 48, 96, 128, 160, 208, 240, 255];
  const colours = LEVELS.flatMap((red) =>
    LEVELS.flatMap((green) => LEVELS.flatMap((blue) => [red, green, blue])),
  );
  const chart = () => sharp(Buffer.from(colours), { raw: { width: 40, height: 25, channels: 3 } });
  const jpegOf = (image) => image.jpeg({ quality: 100, chromaSubsampling: '4:4:4' }).toBuffer();
  const furthest = (a, b) => Math.max(...a.map((value, at) => Math.abs(value - b[at])));

  test.each(Object.keys(PROFILES))('%s comes out as Little CMS converts it', async (name) => {
    const bare = await jpegOf(chart());
    const file = withProfile(bare, PROFILES[name]);
    const made = await valuesOf(await render(file));
    expect(furthest(made, await valuesOf(file))).toBeLessThanOrEqual(2);
    // Only sRGB keeps its numbers, and it keeps them exactly.
    const moved = furthest(made, await valuesOf(bare));
    expect(name === 'sRGB' ? moved === 0 : moved > 15).toBe(true);
  });

  test('so does a profile whose curves are formulas, with transparency', async () => {
    const file = await chart().ensureAlpha(0.5).withIccProfile('p3').png().toBuffer();
    expect(furthest(await valuesOf(await render(file)), await valuesOf(file))).toBeLessThanOrEqual(2);
  });

  test('a damaged profile is passed over', async () => {
    const bare = await jpegOf(chart());
    const file = withProfile(bare, PROFILES['Adobe RGB'].subarray(0, 240));
    expect(await valuesOf(await render(file))).toEqual(await valuesOf(bare));
  });
});

describe('a JPEG that is decoded at half size', () => {
  const stripes = (width, height) =>
    sharp(Buffer.from([200, 30, 30, 30, 30, 200]), { raw: { width: 2, height: 1, channels: 3 } }).resize(
      width,
      height,
      { fit: 'fill', kernel: 'nearest' },
    );
  async function corners(picture) {
    const { data, info } = await sharp(picture).raw().toBuffer({ resolveWithObject: true });
    const isRed = (at) => data[at] > data[at + 2];
    return {
      width: info.width,
      height: info.height,
      firstIsRed: isRed(0),
      lastIsRed: isRed(data.length - 3),
    };
  }

  test.each([
    [400, 300, 1, { width: 200, height: 150, firstIsRed: true, lastIsRed: false }],
    [401, 301, 3, { width: 200, height: 150, firstIsRed: false, lastIsRed: true }],
    [599, 449, 6, { width: 150, height: 200, firstIsRed: true, lastIsRed: false }],
  ])('of %i by %i with orientation %i is whole and upright', async (width, height, orientation, expected) => {
    const file = await stripes(width, height).withMetadata({ orientation }).jpeg().toBuffer();
    expect(await corners(await render(file))).toEqual(expected);
  });

  test('shows what it has when it is cut short', async () => {
    const file = await stripes(500, 375).jpeg({ quality: 100, optimiseCoding: false }).toBuffer();
    const shown = await corners(await render(file.subarray(0, Math.floor(file.length * 0.7))));
    expect(shown).toMatchObject({ width: 200, height: 150, firstIsRed: true });
  });
});

describe('sharpness and bytes', () => {
  const SAMPLES = ['exif-samples/iphone_hdr_YES.jpg', 'metadata-extractor-images/Canon Powershot S90.jpg'];
  const layers = [
    [300, 160],
    [30, 60],
    [8, 40],
  ];
  const { SAMPLE_PHOTOS } = process.env;
  const photos = [
    ['a generated photo', () => template({ width: 3200, height: 2400, quality: 90, layers }, 1)],
    ...(SAMPLE_PHOTOS ? SAMPLES.map((name) => [name, () => readFileSync(join(SAMPLE_PHOTOS, name))]) : []),
  ];

  /** The mean step in brightness from one pixel to the next, and the mean error against `ideal`. */
  async function measure(picture, ideal) {
    const values = await sharp(picture).greyscale().raw().toBuffer();
    let [steps, errors] = [0, 0];
    for (let at = 1; at < values.length; at += 1) {
      steps += Math.abs(values[at] - values[at - 1]);
      errors += Math.abs(values[at] - ideal[at]);
    }
    return { sharpness: steps / values.length, error: errors / values.length, bytes: picture.length };
  }

  test.each(photos)('of %s are as before', async (_name, read) => {
    const file = await read();
    const source = await scanned(file);
    const small = [crop(256, 256, 'webp'), fit(960, 240, 'webp'), fit(1920, 480, 'webp')];
    const large = fit(1536, 1536, 'jpeg');
    const made = [...(await make(source, small)), ...(await make(source, [large]))];

    const sizeOf = ({ preset }) => ({
      ...renditionSize(preset, source.media.width, source.media.height),
      fit: preset.crop ? 'cover' : 'fill',
    });
    const { data, info } = await sharp(file)
      .resize(sizeOf(large))
      .raw()
      .toBuffer({ resolveWithObject: true });
    for (const [index, output] of [...small, large].entries()) {
      const shrunk = () => sharp(data, { raw: info }).resize(sizeOf(output));
      const ideal = await shrunk().greyscale().raw().toBuffer();
      const before = await measure(await shrunk().webp({ quality: 80, effort: 2 }).toBuffer(), ideal);
      const now = await measure(made[index], ideal);
      expect(now.sharpness / before.sharpness).toBeGreaterThan(0.97);
      if (output === large) expect(now.error / before.error).toBeLessThan(1.05);
      else expect(now.bytes / before.bytes).toBeLessThan(1.01);
    }
  });
});
