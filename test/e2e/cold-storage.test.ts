import { digest, digests, download, unzip } from '../support/downloads.js';
import { jpegs } from '../support/pictures.js';
import { startColdStorage } from '../support/servers/cold-storage.js';
import { describeWith } from '../support/servers/describe-with.js';
import { S3 } from '../support/servers/programs.js';
import { startS3 } from '../support/servers/s3.js';
import { startStandalone } from '../support/standalone.js';

describeWith([S3], 'photos that went to cold storage after their scan', () => {
  // Enough for the folder to be listed, where a small selection is asked for file by file.
  const names = Array.from({ length: 20 }, (_, index) => `${10 + index}.jpg`);
  let s3, relay, gallery, files, album, stranger;
  const idOf = (name) => album.photos[name].id;
  const archiveOf = (selection, headers) =>
    download(
      stranger,
      `/export/${album.id}/?${selection.map((name) => `photo=${idOf(name)}`).join('&')}`,
      headers,
    );

  beforeAll(async () => {
    s3 = await startS3();
    relay = await startColdStorage(s3.port);
    files = await jpegs(names);
    await s3.library('photos', 'Trip/').put(files);
    gallery = await startStandalone({ env: { ...s3.settings, GALLERY_PHOTO_S3_ENDPOINT: relay.endpoint } });
    await gallery.scan();
    album = await gallery.album('Trip');
    await gallery.admin.api('PUT', `/photos/${idOf('15.jpg')}/policy`, {});
    await gallery.admin.api('PUT', `/albums/${album.id}/policy`, { public: true });
    stranger = gallery.stranger();
    relay.states
      .set('Trip/11.jpg', { storageClass: 'GLACIER' })
      .set('Trip/12.jpg', { storageClass: 'INTELLIGENT_TIERING', archiveTier: 'DEEP_ARCHIVE_ACCESS' })
      .set('Trip/13.jpg', { storageClass: 'GLACIER', restore: 'done' })
      .set('Trip/14.jpg', { storageClass: 'GLACIER_IR' })
      .set('Trip/15.jpg', { storageClass: 'GLACIER' });
  }, 300_000);
  afterAll(async () => {
    await gallery?.stop();
    await relay?.stop();
    await s3?.stop();
  });

  test.each([[[]], [['10.jpg', '11.jpg', '12.jpg', '13.jpg', '15.jpg']]])(
    'are left out of the archive of %j, whose notice names those that the viewer may have',
    async (selection) => {
      const { body, headers } = await archiveOf(selection);
      const { 'Missing files.txt': notice, ...photos } = unzip(body);
      const readable = (selection.length > 0 ? selection : names).filter((name) => !/^1[125]/.test(name));
      expect(digests(photos)).toEqual(
        digests(Object.fromEntries(readable.map((name) => [name, files[name]]))),
      );
      expect(String(notice).match(/\d+\.jpg/g)).toEqual(['11.jpg', '12.jpg']);
      const start = body.indexOf('cold storage');
      const rest = await archiveOf(selection, { range: `bytes=${start}-`, 'if-range': headers.etag });
      expect([rest.status, digest(rest.body)]).toEqual([206, digest(body.subarray(start))]);
    },
  );

  test("the notice is in the viewer's language, and a download never resumes in another", async () => {
    const selection = ['10.jpg', '11.jpg'];
    const { body, headers } = await archiveOf(selection, { 'accept-language': 'de' });
    expect(String(unzip(body)['Fehlende Dateien.txt'])).toMatch(/Langzeitspeicher.*11\.jpg/s);
    const rest = await archiveOf(selection, { range: 'bytes=100-', 'if-range': headers.etag });
    expect(rest.status).toBe(200);
  });

  test('say why they cannot be downloaded, but only to those who may', async () => {
    for (const { status, body } of [
      await download(stranger, `/original/${idOf('11.jpg')}/`),
      await archiveOf(['11.jpg']),
    ]) {
      expect([status, String(body)]).toEqual([409, expect.stringContaining('in cold storage')]);
    }
    expect(await stranger.status(`/original/${idOf('15.jpg')}/`)).toBe(404);
  });

  test('are reported by a scan and stay, and a new one is listed once it is restored', async () => {
    relay.states.set('Later/1.jpg', { storageClass: 'DEEP_ARCHIVE' });
    await s3.library().put(await jpegs(['Later/1.jpg']));
    const { counts, problems } = await gallery.scan({ full: true });
    expect(counts).toMatchObject({ photosAdded: 0, photosMissing: 0 });
    expect(problems.toSorted((a, b) => a.path.localeCompare(b.path))).toMatchObject(
      ['Later/1.jpg', 'Trip/11.jpg', 'Trip/12.jpg', 'Trip/15.jpg'].map((path) => ({
        path,
        message: expect.stringContaining('cold storage'),
      })),
    );
    expect(Object.keys((await gallery.album('Trip')).photos)).toEqual(names);
    relay.states.get('Later/1.jpg').restore = 'done';
    expect((await gallery.scan()).counts.photosAdded).toBe(1);
  });

  test('have a placeholder until they are restored', async () => {
    const thumbnail = async () => {
      const { status, headers } = await download(stranger, `/resized/thumb/${idOf('11.jpg')}/`);
      return [status, headers['content-type']];
    };
    expect(await thumbnail()).toEqual([200, 'image/png']);
    relay.states.get('Trip/11.jpg').restore = 'done';
    expect(await thumbnail()).toEqual([200, 'image/jpeg']);
    expect(Object.keys(unzip((await archiveOf(['11.jpg'])).body))).toEqual(['11.jpg']);
  });
});
