import { readdirSync } from 'node:fs';
import { box, join } from '../../test/support/media/containers.js';
import { filmOf } from '../../test/support/media/ffmpeg.js';
import { cornersOf, quarters, UPRIGHT } from '../../test/support/media/pixels.js';
import { fit, useRendering } from '../../test/support/media/render.js';
import { startLibrary } from '../../test/support/media/resizer-rig.js';
import { startColdStorage } from '../../test/support/servers/cold-storage.js';
import { describeWith } from '../../test/support/servers/describe-with.js';
import { FFMPEG, S3 } from '../../test/support/servers/programs.js';
import { startS3 } from '../../test/support/servers/s3.js';
import { loadSettings } from '../platform/settings/load.js';
import { openPhotoStorage } from '../platform/storage/open.js';
import { withLocalCopy } from './local-copy.js';
import { resizerSettings } from './settings.js';

const png = await quarters(176, 144).png().toBuffer();

describeWith([S3, FFMPEG], 'originals in S3', () => {
  const { scanned, make } = useRendering();
  let s3;
  let bucket;
  beforeAll(async () => {
    s3 = await startS3();
    bucket = await openPhotoStorage(loadSettings(resizerSettings, s3.settings));
  });
  afterAll(() => s3?.stop());

  /** Gives the rendition, and how many bytes were fetched for it. */
  async function renderFromBucket(bytes) {
    const source = await scanned(bytes);
    await s3.library().put({ [source.original.key]: bytes });
    source.original.storageVersion = (await bucket.stat(source.original.key)).version;
    let fetched = 0;
    const read = (key, range) => {
      fetched += range.end - range.start + 1;
      return bucket.read(key, range);
    };
    const [rendition] = await make(source, [fit(50, 50)], { photos: { ...bucket, read } });
    return { corners: await cornersOf(rendition), fetched, source };
  }

  test('a photo renders from a copy, which is then removed', async () => {
    const { corners, source } = await renderFromBucket(png);
    expect(corners).toBe(UPRIGHT);
    const path = await withLocalCopy(bucket, source.original, new AbortController(), async (file) =>
      String(file.path),
    );
    expect(() => readdirSync(path.replace(/original$/, ''))).toThrow('ENOENT');
  });

  test('an archived one is refused with its reason, and renders as soon as it is restored', async () => {
    const [relay, gallery] = [await startColdStorage(s3.port), await startLibrary({ 'cold.png': png })];
    try {
      await s3.library().put({ 'cold.png': png });
      const photos = await openPhotoStorage(
        loadSettings(resizerSettings, { ...s3.settings, GALLERY_S3_ENDPOINT: relay.endpoint }),
      );
      const photo = gallery.byKey['cold.png'];
      const { version: storageVersion } = await photos.stat('cold.png');
      await gallery.rewrite({ ...photo, original: { ...photo.original, storageVersion } });
      const { render } = await gallery.resizer({}, { photos });

      relay.states.set('cold.png', { storageClass: 'GLACIER' });
      await expect(render('cold.png')).rejects.toMatchObject({ kind: 'unprocessable' });
      expect(await gallery.failures()).toMatchObject([{ reason: expect.stringContaining('cold storage') }]);
      relay.states.set('cold.png', { storageClass: 'GLACIER', restore: 'done' });
      expect(await cornersOf(await gallery.bytesOf(await render('cold.png')))).toBe(UPRIGHT);
      expect(await gallery.failures()).toEqual([]);
    } finally {
      await Promise.all([gallery.stop(), relay.stop()]);
    }
  });

  test("a long video's poster needs only its ends, unless its index lies between them", async () => {
    const film = filmOf(png, '-pix_fmt yuv420p a.mp4');
    const [frames, index] = [
      film.subarray(0, film.lastIndexOf('moov') - 4),
      film.subarray(film.lastIndexOf('moov') - 4),
    ];
    const padding = box('free', Buffer.alloc(28e6));
    const usual = await renderFromBucket(join(frames, box('free', padding, padding), index));
    expect(usual.corners).toBe(UPRIGHT);
    expect(usual.fetched).toBeLessThan(2 * padding.length);
    expect((await renderFromBucket(join(frames, padding, index, padding))).corners).toBe(UPRIGHT);
  });
});
