import sharp from 'sharp';
import { animation, cornersOf, quarters, TURNED_CLOCKWISE } from '../../support/media/pixels.js';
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
      'formats/drawing.jpg': '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>',
    });
    await gallery().scan();
    ({ photos } = await until('the album', () => gallery().album('formats')));
  });

  test('a file is taken for what it holds, and SVG is left out', () => {
    expect(Object.keys(photos).sort()).toEqual(['moving.gif', 'raw.NEF', 'turned.png']);
  });

  test.each(['turned.png', 'raw.NEF'])('%s is listed and shown upright', async (name) => {
    expect(photos[name]).toMatchObject({ width: 80, height: 120 });
    expect(await cornersOf(await rendition(name))).toBe(TURNED_CLOCKWISE);
  });

  test('an animation plays in the large view only', async () => {
    expect(await sharp(await rendition('moving.gif')).metadata()).toMatchObject({ format: 'gif', pages: 4 });
    expect((await sharp(await rendition('moving.gif', 'tile')).metadata()).pages).toBeUndefined();
  });
}
