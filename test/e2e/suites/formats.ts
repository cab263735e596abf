import sharp from 'sharp';
import { caseFile } from '../../support/media/ffmpeg.js';
import {
  animation,
  colourAt,
  cornersOf,
  distance,
  quarters,
  TURNED_CLOCKWISE,
} from '../../support/media/pixels.js';
import { rawFiles } from '../../support/media/raw-files.js';
import { until } from '../../support/wait.js';

export default function formats(gallery) {
  let photos;

  async function rendition(name, preset = 'standard') {
    const response = await until(name, async () => {
      const answer = await gallery().admin.request(`/resized/${preset}/${photos[name].id}/`);
      return answer.ok && answer;
    });
    return Buffer.from(await response.arrayBuffer());
  }

  beforeAll(async () => {
    const preview = await quarters().jpeg().toBuffer();
    await gallery().library.put({
      'formats/turned.png': await quarters().withMetadata({ orientation: 6 }).jpeg().toBuffer(),
      'formats/raw.NEF': rawFiles(preview, preview, 6)['image/x-nikon-nef'],
      'formats/moving.gif': await animation('gif', 60, 50),
      'formats/scan.bmp': caseFile('bmp-jxl/scan.bmp'),
      'formats/export.jxl': caseFile('bmp-jxl/export.jxl'),
      'formats/drawing.jpg': '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>',
    });
    await gallery().scan();
    ({ photos } = await until('the album', () => gallery().album('formats')));
  });

  test('a file is taken for what it holds, and SVG is left out', () => {
    expect(Object.keys(photos).sort()).toEqual([
      'export.jxl',
      'moving.gif',
      'raw.NEF',
      'scan.bmp',
      'turned.png',
    ]);
  });

  test.each(['turned.png', 'raw.NEF'])('%s is listed and shown upright', async (name) => {
    expect(photos[name]).toMatchObject({ width: 80, height: 120 });
    expect(await cornersOf(await rendition(name))).toBe(TURNED_CLOCKWISE);
  });

  test.each(['scan.bmp', 'export.jxl'])('%s is shown', async (name) => {
    expect(distance(await colourAt(await rendition(name), 0.02, 0.02), [220, 35, 35])).toBeLessThan(15);
  });

  test('an animation plays in the large view only', async () => {
    expect(await sharp(await rendition('moving.gif')).metadata()).toMatchObject({ format: 'gif', pages: 4 });
    expect((await sharp(await rendition('moving.gif', 'tile')).metadata()).pages).toBeUndefined();
  });
}
