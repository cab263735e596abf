import { readFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import sharp from 'sharp';
import { useReader } from '../support/media/read.js';
import { describeWith } from '../support/servers/describe-with.js';
import { FFMPEG } from '../support/servers/programs.js';
import { startStandalone } from '../support/standalone.js';

const folder = process.env.SAMPLE_PHOTOS && resolve(process.env.SAMPLE_PHOTOS);

function declareTests() {
  const manifest = JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8'));
  const isLiveClip = ({ about }) => about.startsWith('Live Photo clip');
  const { read } = useReader();
  let gallery;
  const shown = async (path) => (await gallery.album(dirname(path))).photos[basename(path)];

  beforeAll(async () => {
    gallery = await startStandalone({ photos: folder });
    await gallery.scan();
  });
  afterAll(() => gallery?.stop());

  test.each(manifest)('$path has a position if ExifTool finds one', async ({ path, hasGps }) => {
    const { position } = await read(readFileSync(join(folder, path)));
    expect(position !== null).toBe(hasGps);
  });

  test.each(manifest.filter(isLiveClip))('$path is no second item', async ({ path }) => {
    expect(await shown(path)).toBeUndefined();
  });

  test.each(manifest.filter((file) => !isLiveClip(file)))(
    '$path has its date and size, and renders',
    async (file) => {
      const photo = await shown(file.path);
      expect(photo.kind).toBe(file.kind === 'video' ? 'video' : 'image');
      // Without a date beyond doubt, a photo may still get one from its name or a video's header.
      if (file.takenAt) expect(photo.takenAt).toBe(file.takenAt);
      if (file.kind !== 'raw') expect([photo.width, photo.height]).toEqual([file.width, file.height]);

      const response = await gallery.admin.request(`/resized/tile/${photo.id}/`, {
        headers: { accept: 'image/webp' },
      });
      expect([response.status, response.headers.get('content-type')]).toEqual([200, 'image/webp']);
      const { width, height, exif, xmp, icc } = await sharp(
        Buffer.from(await response.arrayBuffer()),
      ).metadata();
      const scale = Math.min(1, 240 / photo.height);
      expect([width, height]).toEqual([Math.round(photo.width * scale), Math.round(photo.height * scale)]);
      expect(exif ?? xmp ?? icc).toBeUndefined();
    },
  );
}

if (folder) describeWith([FFMPEG], 'real camera and phone files', declareTests);
else test.skip('real camera and phone files are tried when SAMPLE_PHOTOS names their folder', declareTests);
