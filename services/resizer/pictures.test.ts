import { randomBytes } from 'node:crypto';
import { chmodSync, renameSync, utimesSync, writeFileSync } from 'node:fs';
import sharp from 'sharp';
import { be, box, join, movie, xmp } from '../../test/support/media/containers.js';
import { heicOf } from '../../test/support/media/ffmpeg.js';
import {
  animation,
  colourAt,
  cornersOf,
  distance,
  plain,
  quarters,
  sizeOf,
  TURNED_CLOCKWISE,
  turnedPngs,
  UPRIGHT,
} from '../../test/support/media/pixels.js';
import { rawFiles } from '../../test/support/media/raw-files.js';
import { crop, fit, useRendering } from '../../test/support/media/render.js';
import { describeWith } from '../../test/support/servers/describe-with.js';
import { FFMPEG } from '../../test/support/servers/programs.js';
import { renditionSize } from '../media/renditions.js';
import { createDecoderPool } from './decoder/pool.js';

const { render, make, scanned, storage } = useRendering();
const jpeg = await quarters().jpeg().toBuffer();
const raws = rawFiles(jpeg, await plain('black', 30, 20).jpeg().toBuffer(), 6);
const ORANGE = [230, 90, 40];
const orange = () => plain({ r: 230, g: 90, b: 40 }, 64, 64);
const noise = (width, height) =>
  sharp(randomBytes(width * height * 3), { raw: { width, height, channels: 3 } });
const options = (given) => ({ env: { GALLERY_RESIZE_OPTIONS: JSON.stringify(given) } });

describe('formats', () => {
  test.each([
    ['jpeg', {}],
    ['jpeg', { progressive: true }],
    ['png', { progressive: true }],
    ['webp', {}],
    ['avif', {}],
    ['tiff', {}],
    ['gif', {}],
  ])('%s %j renders', async (format, how) => {
    expect(await cornersOf(await render(await quarters().toFormat(format, how).toBuffer()))).toBe(UPRIGHT);
  });

  test.each([
    [1, '60x40', UPRIGHT],
    [2, '60x40', 'green red white blue'],
    [3, '60x40', 'white blue green red'],
    [4, '60x40', 'blue white red green'],
    [5, '40x60', 'red blue green white'],
    [6, '40x60', TURNED_CLOCKWISE],
    [7, '40x60', 'white green blue red'],
    [8, '40x60', 'green white red blue'],
  ])('orientation %i is applied', async (orientation, size, corners) => {
    const rendition = await render(
      await quarters().withMetadata({ orientation }).jpeg().toBuffer(),
      fit(60, 60),
    );
    expect([await sizeOf(rendition), await cornersOf(rendition)]).toEqual([size, corners]);
  });

  test.each(['png', 'webp', 'tiff', 'avif'])(
    'a turned %s is upright, at the size that the scan gave',
    async (format) => {
      const source = await scanned(
        await quarters().withMetadata({ orientation: 6 }).toFormat(format).toBuffer(),
      );
      const [rendition] = await make(source, [fit(200, 200)]);
      expect([await sizeOf(rendition), await cornersOf(rendition)]).toEqual(['80x120', TURNED_CLOCKWISE]);
      expect(source.media).toMatchObject({ width: 80, height: 120 });
    },
  );

  test.each(['after the pixels', 'as text'])('a PNG with its EXIF %s is upright', async (place) => {
    const rendition = await render((await turnedPngs())[place]);
    expect([await sizeOf(rendition), await cornersOf(rendition)]).toEqual(['80x120', TURNED_CLOCKWISE]);
  });

  test.each(Object.keys(raws))('%s shows its largest preview, upright', async (type) => {
    const rendition = await render(raws[type]);
    expect([await sizeOf(rendition), await cornersOf(rendition)]).toEqual(['80x120', TURNED_CLOCKWISE]);
  });

  test('a motion photo and an Ultra HDR photo show their still', async () => {
    expect(await cornersOf(await render(join(jpeg, movie())))).toBe(UPRIGHT);
    const ultra = await sharp(jpeg).withGainMap().jpeg().toBuffer();
    expect((await sharp(ultra).metadata()).gainMap).toBeDefined();
    const rendition = await render(ultra);
    const inSrgb = await sharp(ultra).png().toBuffer();
    expect(distance(await colourAt(rendition, 0.2, 0.2), await colourAt(inSrgb, 0.2, 0.2))).toBeLessThan(8);
  });

  test('transparency is kept, and is white in a JPEG', async () => {
    const file = await plain({ r: 0, g: 0, b: 200, alpha: 0 }, 40, 40, 4)
      .toColourspace('rgb16')
      .png()
      .toBuffer();
    expect((await colourAt(await render(file, fit(20, 20, 'webp'))))[3]).toBe(0);
    expect(await colourAt(await render(file, fit(20, 20, 'jpeg')))).toEqual([255, 255, 255]);
  });

  test.each([
    ['gif', 'gif'],
    ['gif', 'webp'],
    ['webp', 'gif'],
  ])('an animated %s plays as %s, and its tile is still', async (from, to) => {
    const [large, tile] = await make(await scanned(await animation(from, 120, 100)), [
      fit(60, 60, to, true),
      crop(20, 20, to),
    ]);
    expect(await sharp(large).metadata()).toMatchObject({
      width: 60,
      height: 50,
      pages: 4,
      delay: [100, 200, 300, 400],
    });
    expect((await sharp(tile).metadata()).pages ?? 1).toBe(1);
  });
});

describe('colour and metadata', () => {
  test.each([
    ['Display P3', () => orange().withIccProfile('p3').jpeg(), 4],
    ['Display P3 in AVIF', () => orange().withIccProfile('p3').avif({ quality: 90 }), 4],
    ['16 bits', () => orange().toColourspace('rgb16').png(), 1],
    ['16 bits in Display P3', () => orange().toColourspace('rgb16').withIccProfile('p3').png(), 4],
    ['CMYK', () => orange().withIccProfile('cmyk').jpeg(), 20],
  ])('%s becomes sRGB', async (_name, image, tolerance) => {
    expect(distance(await colourAt(await render(await image().toBuffer())), ORANGE)).toBeLessThanOrEqual(
      tolerance,
    );
  });

  test('greyscale stays grey', async () => {
    const file = await plain('#808080').toColourspace('b-w').jpeg().toBuffer();
    expect(distance(await colourAt(await render(file)), [128, 128, 128])).toBeLessThan(3);
  });

  test.each(['jpeg', 'png', 'gif', 'webp', 'avif'])('a %s rendition carries no metadata', async (format) => {
    const file = quarters()
      .withExif({ IFD0: { Artist: 'secret' }, IFD3: { GPSLatitude: '51/1 30/1 0/1' } })
      .withXmp(xmp('secret'))
      .withIccProfile('p3');
    const rendition = await render(await file.jpeg().toBuffer(), fit(50, 50, format));
    const { exif, xmp: packet, icc, iptc, mediaType } = await sharp(rendition).metadata();
    expect([exif, packet, icc, iptc, mediaType]).toEqual([
      undefined,
      undefined,
      undefined,
      undefined,
      `image/${format}`,
    ]);
    expect(rendition.includes('secret')).toBe(false);
  });

  test("Pillow's options apply", async () => {
    const file = await noise(100, 100).png().toBuffer();
    const made = (given) => render(file, fit(100, 100, 'jpeg'), options({ JPEG: given }));
    const usual = await made({});
    expect(await sharp(usual).metadata()).toMatchObject({ isProgressive: false, chromaSubsampling: '4:2:0' });
    expect(await sharp(await made({ progressive: true, subsampling: 0 })).metadata()).toMatchObject({
      isProgressive: true,
      chromaSubsampling: '4:4:4',
    });
    expect((await made({ quality: 30 })).length).toBeLessThan(usual.length * 0.7);
    expect((await made({ optimize: 1 })).length).toBeLessThan(usual.length);
  });
});

describeWith([FFMPEG], 'HEIC', () => {
  test('it is upright', async () => {
    const file = heicOf(await quarters(128, 64).png().toBuffer(), {
      properties: [box('irot', be(1, 3))],
      tags: { 0x112: 6 },
    });
    const rendition = await render(file);
    expect([await sizeOf(rendition), await cornersOf(rendition)]).toEqual(['64x128', TURNED_CLOCKWISE]);
  });

  test.each([
    ['no rotation of its own', [], '64x128', TURNED_CLOCKWISE],
    ['a rotation of zero', [box('irot', be(1, 0))], '128x64', UPRIGHT],
  ])(
    'with %s and an orientation in its EXIF, it is as the scan listed it',
    async (_name, properties, size, corners) => {
      const source = await scanned(
        heicOf(await quarters(128, 64).png().toBuffer(), { properties, tags: { 0x112: 6 } }),
      );
      const [rendition] = await make(source, [fit(200, 200)]);
      expect([await sizeOf(rendition), await cornersOf(rendition)]).toEqual([size, corners]);
      expect(`${source.media.width}x${source.media.height}`).toBe(size);
    },
  );

  test('Display P3 is converted, whether a profile or a code names it', async () => {
    const inP3 = await orange().withIccProfile('p3').png().toBuffer();
    expect(distance(await colourAt(inP3), ORANGE)).toBeGreaterThan(12);
    const { icc } = await sharp(inP3).metadata();
    for (const colour of [box('colr', 'prof', icc), box('colr', 'nclx', be(2, 12, 13, 6), be(1, 0x80))]) {
      expect(
        distance(await colourAt(await render(heicOf(inP3, { properties: [colour] }))), ORANGE),
      ).toBeLessThan(7);
    }
  });

  test('one that is cut short is refused, and the next one renders', async () => {
    const file = heicOf(await noise(128, 128).png().toBuffer());
    await expect(render(file.subarray(0, 2000))).rejects.toMatchObject({ kind: 'unprocessable' });
    expect(await sizeOf(await render(file))).toBe('128x128');
  });
});

describe('sizes', () => {
  test.each([
    [1001, 667, [fit(300, 300), crop(64, 64), fit(960, 240)], ['300x200', '64x64', '360x240']],
    [120, 80, [fit(300, 300), crop(256, 256), crop(400, 100)], ['120x80', '80x80', '120x30']],
    [3000, 2, [fit(100, 100), crop(64, 64)], ['100x1', '2x2']],
  ])(
    '%i by %i is never enlarged, and has the sizes that pages expect',
    async (width, height, outputs, sizes) => {
      const renditions = await make(await scanned(await quarters(width, height).jpeg().toBuffer()), outputs);
      expect(await Promise.all(renditions.map(sizeOf))).toEqual(sizes);
      expect(
        outputs.map(({ preset }) => Object.values(renditionSize(preset, width, height)).join('x')),
      ).toEqual(sizes);
    },
  );

  test.each([
    [16_320, 12_240, '1536x1152'],
    [30_000, 800, '1536x41'],
  ])('%i by %i renders', async (width, height, size) => {
    const file = await plain('#e65a28', width, height).jpeg({ optimiseCoding: false }).toBuffer();
    const [large, thumb] = await make(await scanned(file), [fit(1536, 1536, 'jpeg'), crop(256, 256, 'jpeg')]);
    expect([await sizeOf(large), await sizeOf(thumb)]).toEqual([size, '256x256']);
    expect(distance(await colourAt(thumb), ORANGE)).toBeLessThan(5);
  });

  test('large files that follow each other keep their own pixels', async () => {
    for (const colour of [ORANGE, [20, 40, 200]]) {
      const [r, g, b] = colour;
      const file = await plain({ r, g, b }, 4000, 3000).tiff({ compression: 'none' }).toBuffer();
      expect(await colourAt(await render(file))).toEqual(colour);
    }
  });
});

describe('awkward files', () => {
  test.each([false, true])(
    'a JPEG that is cut short shows what it has (progressive: %s)',
    async (progressive) => {
      const file = await quarters(1200, 800).jpeg({ progressive, optimiseCoding: false }).toBuffer();
      expect(await cornersOf(await render(file.subarray(0, file.length * 0.6)))).toMatch(/^red green/);
    },
  );

  test.each([
    ['PNG', async (image) => (await image.png().toBuffer()).subarray(0, 200)],
    ['TIFF', async (image) => (await image.tiff().toBuffer()).subarray(0, -12)],
  ])('a %s of which no pixel can be read is refused, and a black one is not', async (format, damage) => {
    await expect(render(await damage(noise(300, 200)))).rejects.toMatchObject({ kind: 'unprocessable' });
    const black = await noise(30, 20).linear(0, 0).toFormat(format.toLowerCase()).toBuffer();
    expect(await sizeOf(await render(black))).toBe('30x20');
  });

  test('the limits refuse by name, also when the scan saw a smaller size', async () => {
    const source = await scanned(await noise(1200, 1000).png().toBuffer());
    const refused = (one, env) => (async () => make(one, [fit(9, 9)], { env }))();
    const naming = (name) => ({ kind: 'unprocessable', message: expect.stringContaining(name) });
    await expect(refused(source, { GALLERY_MAX_MEGAPIXELS: '1' })).rejects.toMatchObject(
      naming('1200 × 1000'),
    );
    await expect(refused(source, { GALLERY_MAX_PHOTO_MEGABYTES: '1' })).rejects.toMatchObject(
      naming('GALLERY_MAX_PHOTO_MEGABYTES'),
    );
    const understated = { ...source, media: { ...source.media, width: 9 } };
    await expect(refused(understated, { GALLERY_MAX_MEGAPIXELS: '1' })).rejects.toMatchObject(
      naming('GALLERY_MAX_MEGAPIXELS'),
    );
  });

  test('a decoder that overruns is stopped', async () => {
    const decoders = createDecoderPool(0.01);
    const file = await noise(2000, 2000).png({ compressionLevel: 0 }).toBuffer();
    await expect(render(file, fit(2000, 2000, 'avif'), { decoders })).rejects.toMatchObject({
      kind: 'unprocessable',
      message: expect.stringContaining('took more than'),
    });
    decoders.stop();
  });

  test('SVG never reaches a decoder', async () => {
    const decoders = createDecoderPool(100);
    const input = Buffer.from('<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>');
    await expect(
      decoders.render({ input, outputs: [fit(9, 9)], options: {}, maxPixels: 100 }),
    ).rejects.toThrow('not a picture');
    decoders.stop();
  });
});

describe('a file that is no longer the scanned one', () => {
  const pathOf = ({ original }) => `${storage.name}/${original.key}`;
  const gone = { kind: 'not-found' };

  test('is not rendered, while one that only has other permissions is', async () => {
    const source = await scanned(jpeg);
    chmodSync(pathOf(source), 0o600);
    expect(await cornersOf((await make(source, [fit(50, 50)]))[0])).toBe(UPRIGHT);
    writeFileSync(pathOf(source), await plain('black').jpeg().toBuffer());
    await expect(make(source, [fit(50, 50)])).rejects.toMatchObject(gone);
  });

  test.each([
    ['tiff', { compression: 'none' }],
    ['png', { compressionLevel: 0 }],
  ])('is noticed when it differs only past its head (%s)', async (format, options) => {
    const file = await noise(300, 300).toFormat(format, options).toBuffer();
    const source = await scanned(file);
    writeFileSync(pathOf(source), file.fill(0, 100_000, 200_000));
    utimesSync(pathOf(source), 1, 1);
    await expect(make(source, [fit(50, 50)])).rejects.toMatchObject(gone);
  });

  test('is noticed when it takes the name after the check', async () => {
    const hidden = await scanned(await plain('black').jpeg().toBuffer(), 'hidden.jpg');
    const source = await scanned(jpeg);
    const swapping = {
      ...storage,
      locate(key) {
        renameSync(pathOf(hidden), pathOf(source));
        return storage.locate(key);
      },
    };
    await expect(make(source, [fit(50, 50)], { photos: swapping })).rejects.toMatchObject(gone);
  });
});
