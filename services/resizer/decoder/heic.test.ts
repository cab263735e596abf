import sharp from 'sharp';
import { be, box } from '../../../test/support/media/containers.js';
import { hevcOf } from '../../../test/support/media/ffmpeg.js';
import { heicGrid } from '../../../test/support/media/heic-grid.js';
import {
  colourAt,
  cornersOf,
  distance,
  quarters,
  sizeOf,
  UPRIGHT,
} from '../../../test/support/media/pixels.js';
import { fit, useRendering } from '../../../test/support/media/render.js';
import { describeWith } from '../../../test/support/servers/describe-with.js';
import { FFMPEG } from '../../../test/support/servers/programs.js';
import { bufferSource } from '../../media/byte-source.js';
import { decodeWithFfmpeg } from './heic-ffmpeg.js';
import { readCodedImage } from './heic-tiles.js';
import { imageOf } from './pixels.js';

const { render } = useRendering();
const through = (program) => ({ env: { GALLERY_FFMPEG: program } });
const turn = (quartersOfATurn) => box('irot', be(1, quartersOfATurn));
const mirror = (axis) => box('imir', be(1, axis));
const coding = (matrix, fullRange) => box('colr', 'nclx', be(2, 1, 13, matrix), be(1, fullRange ? 0x80 : 0));

describeWith([FFMPEG], 'a HEIC of tiles', () => {
  const size = { width: 120, height: 100 };
  const tiles = [];
  beforeAll(async () => {
    // What lies past the picture's edge is black, and must not show.
    const padded = await sharp(await quarters(120, 100).png().toBuffer())
      .extend({ right: 8, bottom: 28 })
      .toBuffer();
    for (const top of [0, 64]) {
      for (const left of [0, 64]) {
        tiles.push(hevcOf(await sharp(padded).extract({ left, top, width: 64, height: 64 }).toBuffer()));
      }
    }
  });

  async function natively(file, wanted) {
    const image = await readCodedImage(bufferSource(file));
    return decodeWithFfmpeg({ program: FFMPEG.path(), timeoutSeconds: 100 }, image, wanted);
  }

  test.each([
    ['as it is', []],
    ['turned left', [turn(1)]],
    ['upside down', [turn(2)]],
    ['turned and mirrored', [turn(3), mirror(0)]],
    ['mirrored and turned', [mirror(1), turn(3)]],
    ['coded as BT.709', [coding(1, true)]],
    ['coded in the narrow range', [coding(6, false)]],
  ])('%s, ffmpeg gives what libheif does', async (_name, properties) => {
    const file = heicGrid(tiles, { ...size, properties });
    const expected = await render(file, fit(60, 60), through('no-such-ffmpeg'));
    const { width, height } = await sharp(expected).metadata();
    const made = await imageOf(await natively(file, { width, height }))
      .png()
      .toBuffer();
    for (const across of [0, 0.3, 0.7, 0.99]) {
      for (const down of [0, 0.3, 0.7, 0.99]) {
        const colours = await Promise.all([made, expected].map((each) => colourAt(each, across, down)));
        expect(distance(...colours)).toBeLessThan(6);
      }
    }
  });

  test('what a crop leaves out never shows', async () => {
    const topLeft = box('clap', be(4, 50, 1, 40, 1, -35 >>> 0, 1, -30 >>> 0, 1));
    const rendition = await render(heicGrid(tiles, { ...size, properties: [topLeft] }));
    expect([await sizeOf(rendition), await cornersOf(rendition)]).toEqual(['50x40', 'red red red red']);
  });

  test('ffmpeg gives nothing where a tile is damaged', async () => {
    const damaged = { coded: Buffer.concat([be(4, 4), be(1, 0x28, 1, 0, 0)]) };
    expect(await natively(heicGrid(tiles.with(1, damaged), size), size)).toBeUndefined();
  });

  test.each(['false', 'true'])('it renders where ffmpeg is the program %s', async (program) => {
    expect(await cornersOf(await render(heicGrid(tiles, size), fit(60, 60), through(program)))).toBe(UPRIGHT);
  });
});
