import { readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { join, le, tiff } from '../../../test/support/media/containers.js';
import { caseFile, ffmpeg } from '../../../test/support/media/ffmpeg.js';
import {
  colourAt,
  cornersOf,
  distance,
  quarters,
  sizeOf,
  TURNED_CLOCKWISE,
  UPRIGHT,
} from '../../../test/support/media/pixels.js';
import { fit, useRendering } from '../../../test/support/media/render.js';
import { describeWith } from '../../../test/support/servers/describe-with.js';
import { FFMPEG } from '../../../test/support/servers/programs.js';

const { render, make, scanned } = useRendering();
const png = await quarters(121, 80).png().toBuffer();
const refusal = (text) => ({ kind: 'unprocessable', message: expect.stringContaining(text) });
const MIB = 2 ** 20;

/** One row of 32-bit pixels, each as blue, green, red and alpha, under the longest header. */
function bmp(pixels, { compression = 0, masks = [0, 0, 0, 0], colours = 0 } = {}) {
  const header = join(
    le(4, 124, pixels.length, -1),
    le(2, 1, 32),
    le(4, compression, 0, 0, 0, colours, 0, ...masks),
  );
  const palette = Buffer.alloc(1024);
  return join(
    'BM',
    le(4, 0, 0, 138 + palette.length),
    header,
    Buffer.alloc(68),
    palette,
    Buffer.from(pixels.flat()),
  );
}

describe('BMP', () => {
  const withAlpha = { compression: 3, masks: [0xff0000, 0xff00, 0xff, 0xff000000] };

  test.each([
    ['whose masks are blank', {}],
    ['whose alpha is all zero', withAlpha],
    ['that claims a billion colours', { colours: 1e9 }],
  ])('one %s shows its colours', async (_name, options) => {
    expect(await colourAt(await render(bmp([[40, 90, 230, 0]], options)))).toEqual([230, 90, 40, 255]);
  });

  test('transparency is kept', async () => {
    const rendition = await render(
      bmp(
        [
          [0, 0, 0, 0],
          [40, 90, 230, 255],
        ],
        withAlpha,
      ),
    );
    expect([(await colourAt(rendition, 0))[3], await colourAt(rendition, 0.9)]).toEqual([
      0,
      [230, 90, 40, 255],
    ]);
  });
});

describeWith([FFMPEG], 'BMP by ffmpeg', () => {
  test.each(['bgr24', 'bgra', 'rgb565le', 'rgb555le', 'pal8'])('%s renders', async (pixels) => {
    const rendition = await render(ffmpeg(png, `-i IN -sws_dither none -pix_fmt ${pixels} a.bmp`).bytes);
    expect([await sizeOf(rendition), await cornersOf(rendition)]).toEqual(['121x80', UPRIGHT]);
  });
});

describe.each(['scan.bmp', 'export.jxl'])('%s', (name) => {
  const file = caseFile(`bmp-jxl/${name}`);

  test('renders, also after one that is cut short was refused', async () => {
    await expect(render(file.subarray(0, 500))).rejects.toMatchObject(refusal('cannot be decoded'));
    const rendition = await render(file, fit(100, 100));
    expect(await sizeOf(rendition)).toBe('100x75');
    expect(distance(await colourAt(rendition, 0.02, 0.02), [220, 35, 35])).toBeLessThan(15);
  });

  test('is refused past the limits of pixels and of memory', async () => {
    const source = await scanned(file);
    const larger = { ...source, media: { ...source.media, width: 4000, height: 3000 } };
    const made = async (options) => make(larger, [fit(9, 9)], options);
    await expect(made({ env: { GALLERY_MAX_MEGAPIXELS: '1' } })).rejects.toMatchObject(refusal('MEGAPIXELS'));
    await expect(made({ maxBytes: 40 * MIB })).rejects.toMatchObject(refusal('40 MiB of memory'));
  });
});

// cjxl 0.7 made these from `quarters` and `plain`.
describe('JPEG XL', () => {
  const fixture = (name) => readFileSync(new URL(`../../../test/fixtures/jxl/${name}.jxl`, import.meta.url));

  test('a turned JPEG that was packed into one is upright, at the size that the scan gave', async () => {
    const source = await scanned(fixture('turned-jpeg'));
    const [rendition] = await make(source, [fit(200, 200)]);
    expect([await sizeOf(rendition), await cornersOf(rendition)]).toEqual(['80x120', TURNED_CLOCKWISE]);
    expect(source.media).toMatchObject({ width: 80, height: 120 });
  });

  test.each([
    ['display-p3', [230, 90, 40, 255]],
    ['half-clear', [230, 90, 40, 128]],
  ])('%s comes out as %j in sRGB', async (name, colour) => {
    expect(distance(await colourAt(await render(fixture(name))), colour)).toBeLessThan(5);
  });
});

describe('a TIFF that needs over 50 MiB in one piece', () => {
  /** All its pixels are in one deflated strip. */
  function oneStrip(pixels, width, height, more = {}) {
    const strip = deflateSync(pixels, { level: 0 });
    const shape = { 0x100: width, 0x101: height, 0x102: 8, 0x103: 8, 0x106: 2, 0x115: 3, 0x116: height };
    return tiff({ ...shape, 0x111: { bytesAt: strip }, 0x117: strip.length, ...more });
  }

  test('renders with one large strip, unless that takes more memory than a photo may', async () => {
    const source = await scanned(oneStrip(await quarters(5000, 4000).raw().toBuffer(), 5000, 4000));
    await expect(make(source, [fit(200, 200)], { maxBytes: 20 * MIB })).rejects.toMatchObject(
      refusal('20 MiB of memory'),
    );
    expect(await cornersOf((await make(source, [fit(200, 200)]))[0])).toBe(UPRIGHT);
  });

  test("renders with Photoshop's layers", async () => {
    const layers = { 37724: Buffer.alloc(55 * MIB) };
    expect(await cornersOf(await render(oneStrip(await quarters().raw().toBuffer(), 120, 80, layers)))).toBe(
      UPRIGHT,
    );
  });
});
