import sharp from 'sharp';
import { digest, digests, download, heavyJpeg, unzip } from '../../support/downloads.js';
import { join } from '../../support/media/containers.js';
import { located, placeTags, tagsOf, TOWN, tracesIn } from '../../support/media/exiftool.js';
import { filmOf, heicOf } from '../../support/media/ffmpeg.js';
import { quarters } from '../../support/media/pixels.js';
import { describeWith } from '../../support/servers/describe-with.js';
import { EXIFTOOL, FFMPEG } from '../../support/servers/programs.js';

let generated;

async function generate() {
  const png = await quarters().png().toBuffer();
  const files = located({
    // Longer than what the gateway reads in one go.
    'photo.jpg': await heavyJpeg(300_000),
    'phone.heic': heicOf(png),
    'film.mp4': filmOf(
      png,
      `-pix_fmt yuv420p -bsf:v h264_metadata=sei_user_data=086f3693-b7b3-4f2c-9653-21492feee5b8+${TOWN} out.mp4`,
    ),
    'scan.tif': await quarters(3000, 200).tiff().toBuffer(),
    'old.mov': filmOf(png, '-c:v mjpeg out.mov'),
    'unended.jpg': await quarters().jpeg().toBuffer(),
  });
  return { ...files, 'unended.jpg': join(files['unended.jpg'].subarray(0, -2), TOWN) };
}

const CLEANED = ['photo.jpg', 'phone.heic', 'film.mp4'];
const SUBSTITUTES = { 'scan.tif': 'scan.jpg', 'old.mov': 'old.mp4', 'unended.jpg': 'unended.jpg' };

export default function location(gallery) {
  describeWith([EXIFTOOL, FFMPEG], 'with the location hidden', () => {
    let files, album, collection, stranger;
    const route = (name, kind = 'original') => `/${kind}/${album.photos[name].id}/`;
    const share = (path, location) =>
      gallery().admin.api('PUT', `${path}/policy`, { public: true, location });

    function expectNoPlace(answers) {
      expect(Object.values(tagsOf(answers)).flatMap(placeTags)).toEqual([]);
      expect(Object.values(answers).flatMap((bytes) => tracesIn(bytes, files['photo.jpg']))).toEqual([]);
    }

    beforeAll(async () => {
      files = await (generated ??= generate());
      await gallery().library.put(
        Object.fromEntries(Object.entries(files).map(([name, bytes]) => [`located/trip/${name}`, bytes])),
      );
      await gallery().scan();
      album = await gallery().album('located/trip');
      const { collections } = await gallery().admin.api('GET', '/collections?pageSize=1000');
      collection = collections.find(({ path }) => path === 'located');
      stranger = gallery().stranger();
      await share(`/collections/${collection.id}`, 'hidden');
    });
    afterAll(() => gallery().admin.api('DELETE', `/collections/${collection.id}/policy`));

    test('originals, archives and what pages play have no place, and a substitute has a fitting name', async () => {
      const singles = {};
      for (const name of Object.keys(files)) {
        const { status, headers, body, redirected } = await download(stranger, `${route(name)}?download`);
        expect(status).toBe(200);
        if (CLEANED.includes(name)) expect([body.length, redirected]).toEqual([files[name].length, false]);
        expect(headers['content-disposition']).toMatch(
          new RegExp(`^attachment; filename="?${SUBSTITUTES[name] ?? name}`),
        );
        singles[SUBSTITUTES[name] ?? name] = body;
      }
      expect(await sharp(singles['scan.jpg']).metadata()).toMatchObject({ format: 'jpeg', width: 3000 });
      const { 'Converted files.txt': notice, ...archived } = unzip(
        (await download(stranger, `/export/${album.id}/`)).body,
      );
      expect(digests(archived)).toEqual(digests(singles));
      expect(String(notice).trim().split('\r\n').slice(3).sort()).toEqual(Object.keys(SUBSTITUTES).sort());

      const [played, large] = [
        await download(stranger, route('film.mp4', 'video')),
        await download(stranger, route('photo.jpg', 'resized/large')),
      ];
      expectNoPlace({ ...singles, 'played.mp4': played.body, 'large.jpg': large.body });
    });

    test.each(['photo.jpg', 'film.mp4', 'the archive'])(
      '%s resumes, but never from the untouched one',
      async (name) => {
        const path = files[name] ? route(name) : `/export/${album.id}/`;
        const untouched = await download(gallery().admin, path);
        const whole = await download(stranger, path);
        const head = await download(stranger, path, {}, { method: 'HEAD' });
        expect([head.headers.etag, Number(head.headers['content-length'])]).toEqual([
          whole.headers.etag,
          whole.body.length,
        ]);
        for (const header of ['etag', 'last-modified']) {
          const rest = await download(stranger, path, {
            range: 'bytes=777-',
            'if-range': whole.headers[header],
          });
          expect([rest.status, digest(rest.body)]).toEqual([206, digest(whole.body.subarray(777))]);
        }
        const again = await download(stranger, path, {
          range: 'bytes=777-',
          'if-range': untouched.headers.etag,
        });
        expect([again.status, digest(again.body)]).toEqual([200, digest(whole.body)]);
        expect(untouched.body.includes(TOWN)).toBe(true);
      },
    );

    test("a photo's own grant gives that one file as it is, in a selection too", async () => {
      const { id } = album.photos['scan.tif'];
      await share(`/photos/${id}`, 'files');
      const selection = await download(
        stranger,
        `/export/${album.id}/?photo=${id}&photo=${album.photos['photo.jpg'].id}`,
      );
      await gallery().admin.api('DELETE', `/photos/${id}/policy`);
      const cleaned = (await download(stranger, route('photo.jpg'))).body;
      expect(digests(unzip(selection.body))).toEqual(
        digests({ 'scan.tif': files['scan.tif'], 'photo.jpg': cleaned }),
      );
    });

    test("a collection's archive is cleaned too", async () => {
      const { body } = await download(stranger, `/export/collection/${collection.id}/`);
      expect(body.includes((await download(stranger, route('photo.jpg'))).body)).toBe(true);
      expect(body.toString('latin1')).toMatch(/trip\/scan\.jpg/i);
      expect(tracesIn(body, files['photo.jpg'])).toEqual([]);
    });

    test('a HEIC can be had as a JPEG, and the pages say what a download holds', async () => {
      const { headers, body } = await download(stranger, `${route('phone.heic')}?download&format=jpeg`);
      expect([headers['content-type'], headers['content-disposition']]).toEqual([
        'image/jpeg',
        expect.stringContaining('phone.jpg'),
      ]);
      expect(await sharp(body).metadata()).toMatchObject({ format: 'jpeg', width: 120, height: 80 });
      expect(await stranger.status(`${route('film.mp4')}?format=jpeg`)).toBe(400);
      expect(await stranger.status(`${route('photo.jpg')}?format=tiff`)).toBe(400);

      const page = async (name, visitor = stranger) =>
        String((await download(visitor, route(name, 'photo'))).body);
      expect(await page('phone.heic')).toMatch(/without its location[^]*Download as JPEG/);
      expect(await page('scan.tif')).toContain('so you get a full-size copy');
      expect(await page('scan.tif', gallery().admin)).not.toContain('so you get');
    });
  });
}
