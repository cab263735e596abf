import { randomBytes } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { loadSettings } from '../../services/platform/settings/load.js';
import { openCacheStorage, openPhotoStorage, photoOrigin } from '../../services/platform/storage/open.js';
import { readinessOf } from '../../services/platform/storage/readiness.js';
import { isArchivedRefusal } from '../../services/platform/storage/refusals.js';
import { bucketOf } from '../../services/platform/storage/s3/bucket.js';
import { listBucket } from '../../services/platform/storage/s3/listing.js';
import { cacheStorageSettings, photoStorageSettings } from '../../services/platform/storage/settings.js';
import { startColdStorage } from '../support/servers/cold-storage.js';
import { describeWith } from '../support/servers/describe-with.js';
import { S3 } from '../support/servers/programs.js';
import { startRelay } from '../support/servers/relay.js';
import { startS3 } from '../support/servers/s3.js';
import { bytesAt, listAll, storageContract } from './storage-contract.js';

const settingsOf = (variables) =>
  loadSettings({ ...photoStorageSettings, ...cacheStorageSettings }, variables);

describeWith([S3], 'S3 storage', () => {
  let s3;
  beforeAll(async () => (s3 = await startS3()));
  afterAll(() => s3?.stop());

  async function open(name, variables = {}) {
    const settings = settingsOf({
      ...s3.settings,
      GALLERY_PHOTO_STORAGE: `s3://photos/${name}`,
      GALLERY_CACHE_STORAGE: `s3://cache/${name}`,
      ...variables,
    });
    return {
      library: s3.library('photos', `${name}/`),
      photos: await openPhotoStorage(settings),
      cache: await openCacheStorage(settings),
    };
  }

  describe('the storage contract', () => storageContract(open));

  test('folder markers and the neighbours of a prefix are left out', async () => {
    const { library, photos } = await open('markers');
    await library.put({ 'a/': '', 'a/1.jpg': '1', 'empty/': '' });
    await s3.library().put({ 'markers-too/2.jpg': '2' });
    expect(await listAll(photos)).toMatchObject({ keys: ['a/1.jpg'], skipped: [] });
    await expect(photos.read('..\\markers-too\\2.jpg')).rejects.toMatchObject({ kind: 'invalid' });
  });

  describe('a listing of several pages', () => {
    const ESCAPED = ["'", '"', '&', '<', '>', '\t', '\n', '\r', '\x85', '\u2028', '&#39;', '&amp;'];
    const NOT_XML = ['\x01', '\x1f', '\ufffe', '\ufffd'];
    const OTHERS = [' ', '+', '%', '%41', '#', '?', 'é', '😀'];
    const keys = [...ESCAPED, ...NOT_XML, ...OTHERS]
      .flatMap((odd) => [`a${odd}/${odd}1`, `b/1${odd}`, `${odd}c`])
      .concat('0', '007', '1e3', 'true')
      .sort();
    const inPagesOf = (size, name, prefix) => {
      const bucket = bucketOf('PHOTO', { bucket: name, prefix }, settingsOf(s3.settings));
      return { list: (options = {}) => listBucket(s3.client, bucket, options, size) };
    };

    test.each(['', "Mum's/"])('gives each key once, whichever ends a page, under "%s"', async (prefix) => {
      const name = `pages-${prefix.length}`;
      await s3.client.makeBucket(name);
      await s3.library(name, prefix).put(Object.fromEntries([...keys, 'b/marker/'].map((key) => [key, ''])));
      for (const size of [1, 3, 1000]) {
        const photos = inPagesOf(size, name, prefix);
        expect((await listAll(photos)).keys).toEqual(keys);
        expect((await listAll(photos, { shallow: true })).keys).toEqual(
          keys.filter((key) => !key.includes('/')),
        );
      }
    });

    test("holds all 1,100 photos of Mum's 60th", async () => {
      const { library, photos } = await open('birthday');
      const many = Array.from({ length: 1100 }, (_, index) => `Mum's 60th/${1000 + index}.jpg`);
      await library.put(Object.fromEntries(many.map((key) => [key, ''])));
      expect((await listAll(photos)).keys).toEqual(many);
    });

    test('fails if the server goes back to an earlier page', async () => {
      await s3.library('photos', 'again/').put({ a: '', b: '', c: '' });
      const bucket = bucketOf('PHOTO', { bucket: 'photos', prefix: 'again/' }, settingsOf(s3.settings));
      const forgetful = {
        makeRequestAsync: (request) =>
          s3.client.makeRequestAsync({
            ...request,
            query: request.query.replace(/continuation-token=.*?&/, ''),
          }),
      };
      await expect(listAll({ list: () => listBucket(forgetful, bucket, {}, 2) })).rejects.toThrow(
        'repeats itself',
      );
    });
  });

  describe('cold storage', () => {
    const archivedIn = async (photos) => {
      const keys = [];
      for await (const { objects } of photos.list()) keys.push(...objects.filter((each) => each.archived));
      return keys.map(({ key }) => key);
    };

    test('an object is archived if it cannot be read until it is restored', async () => {
      const states = {
        'a restored': { storageClass: 'GLACIER', restore: 'done' },
        deep: { storageClass: 'DEEP_ARCHIVE' },
        glacier: { storageClass: 'GLACIER' },
        instant: { storageClass: 'GLACIER_IR' },
        restored: { storageClass: 'DEEP_ARCHIVE', restore: 'done' },
        restoring: { storageClass: 'GLACIER', restore: 'running' },
        tiered: { storageClass: 'INTELLIGENT_TIERING' },
        'tiered away': { storageClass: 'INTELLIGENT_TIERING', archiveTier: 'ARCHIVE_ACCESS' },
      };
      const relay = await startColdStorage(s3.port);
      try {
        const { library, photos } = await open('cold', { GALLERY_S3_ENDPOINT: relay.endpoint });
        for (const [key, state] of Object.entries(states)) {
          await library.put({ [key]: 'x' });
          relay.states.set(`cold/${key}`, state);
        }
        expect(await archivedIn(photos)).toEqual(['deep', 'glacier', 'restoring']);
        for (const key of Object.keys(states)) {
          const archived = ['deep', 'glacier', 'restoring', 'tiered away'].includes(key) || undefined;
          const read = await photos.readBytes(key, 0, 1).then(String, isArchivedRefusal);
          expect([key, (await photos.stat(key)).archived, read]).toEqual([key, archived, archived ?? 'x']);
        }
      } finally {
        await relay.stop();
      }
    });

    test('an object that only carries the name of such a class is not', async () => {
      const { photos } = await open('label');
      await s3.client.putObject('photos', 'label/a', Buffer.from('x'), 1, {
        'x-amz-storage-class': 'GLACIER',
      });
      expect([await archivedIn(photos), (await photos.stat('a')).archived]).toEqual([[], undefined]);
    });
  });

  test('a URL is signed for one method, with the headers asked for, on the endpoint asked for', async () => {
    const publicOrigin = `http://localhost:${s3.port}`;
    const { library, photos } = await open('signed', { GALLERY_S3_PUBLIC_ENDPOINT: publicOrigin });
    await library.put({ 'a+b.jpg': 'bytes' });
    expect(photos.origin).toEqual({ kind: 's3', origin: s3.endpoint, publicOrigin });

    const head = await photos.locate('a+b.jpg', { method: 'HEAD' });
    expect(new URL(head.url).origin).toBe(s3.endpoint);
    expect((await fetch(head.url, { method: 'HEAD' })).status).toBe(200);
    expect((await fetch(head.url)).status).toBe(403);

    const contentDisposition = `attachment; filename="a (b)+.jpg"; filename*=UTF-8''%C3%A9.jpg`;
    const responseHeaders = {
      contentType: 'image/jpeg',
      contentDisposition,
      cacheControl: 'private, max-age=5',
    };
    const { url } = await photos.locate('a+b.jpg', { public: true, responseHeaders });
    expect(new URL(url).origin).toBe(publicOrigin);
    expect(new URL(url).searchParams.get('X-Amz-Expires')).toBe('600');
    expect(Object.fromEntries((await fetch(url)).headers)).toMatchObject({
      'content-type': 'image/jpeg',
      'content-disposition': contentDisposition,
      'cache-control': 'private, max-age=5',
    });
  });

  test('read-only keys cannot write', async () => {
    const { accessKey, secretKey } = s3.readOnlyKeys;
    const keys = { GALLERY_CACHE_S3_ACCESS_KEY: accessKey, GALLERY_CACHE_S3_SECRET_KEY: secretKey };
    const { cache } = await open('read-only', keys);
    await expect(cache.write('a.jpg', Buffer.from('x'), { contentType: 'image/jpeg' })).rejects.toMatchObject(
      {
        kind: 'forbidden',
      },
    );
  });

  test.each([
    [{ GALLERY_CACHE_STORAGE: 's3://absent' }, 'does not exist'],
    [{ GALLERY_S3_ACCESS_KEY: 'unknown' }, 'does not know this access key'],
    [{ GALLERY_S3_SECRET_KEY: 'wrong' }, 'refuses this secret key'],
  ])('with %j the storage is unavailable, and says why', async (variables, why) => {
    const { cache } = await open('wrong', variables);
    await expect(cache.check()).rejects.toThrow(why);
    await expect(listAll(cache)).rejects.toThrow(why);
    await expect(cache.read('a.jpg')).rejects.toMatchObject({ kind: 'unavailable' });
  });

  test('a frozen server is a time-out, signing goes on without it, and it is used again when it is back', async () => {
    const { library, photos } = await open('frozen', { GALLERY_S3_TIMEOUT: '1' });
    await library.put({ 'a.jpg': 'bytes' });
    s3.freeze();
    let place;
    try {
      const calls = [photos.stat('a.jpg'), photos.read('a.jpg'), listAll(photos), photos.check()];
      for (const { reason } of await Promise.allSettled(calls)) expect(reason.kind).toBe('unavailable');
      place = await photos.locate('a.jpg');
    } finally {
      s3.thaw();
    }
    expect(String(await bytesAt(place))).toBe('bytes');
    expect(await photos.stat('a.jpg')).toMatchObject({ size: 5 });
  });

  test('probes ask a bucket until it answers, and then leave it alone', async () => {
    const relay = await startRelay(s3.port);
    const { photos } = await open('probed', { GALLERY_S3_ENDPOINT: `http://127.0.0.1:${relay.port}` });
    const ready = readinessOf(photos);
    relay.refuseNext(1);
    await expect(ready()).rejects.toThrow('does not answer');
    await ready().finally(relay.stop);
    await expect(ready()).resolves.toBeUndefined();
  });

  describe('when connections break', () => {
    const large = randomBytes(32 * 1024 * 1024);
    let relay, library, photos;
    beforeEach(async () => {
      relay = await startRelay(s3.port);
      ({ library, photos } = await open('broken', { GALLERY_S3_ENDPOINT: `http://127.0.0.1:${relay.port}` }));
      await library.put({ 'large.mp4': large });
    });
    afterEach(() => relay.stop());

    test('a request is tried again', async () => {
      relay.refuseNext(2);
      expect(await photos.stat('large.mp4')).toMatchObject({ size: large.length });
    });

    test('a read goes on from where it was', async () => {
      const stream = await photos.read('large.mp4', { start: 7, end: large.length - 2 });
      relay.cut();
      expect((await buffer(stream)).equals(large.subarray(7, -1))).toBe(true);
    });

    test('a read never joins two versions of an object', async () => {
      const stream = await photos.read('large.mp4');
      await library.put({ 'large.mp4': Buffer.alloc(large.length) });
      relay.cut();
      await expect(buffer(stream)).rejects.toThrow('changed while it was read');
    });

    test('a read that is abandoned frees its connection', async () => {
      (await photos.read('large.mp4')).destroy();
      await expect(relay.idle()).resolves.toBe(true);
    });
  });
});

describe('S3 settings', () => {
  const bucket = { GALLERY_PHOTO_STORAGE: 's3://photos', GALLERY_S3_ENDPOINT: 'http://127.0.0.1:9' };

  test.each([
    [{ GALLERY_S3_ENDPOINT: '' }, 'needs GALLERY_S3_ENDPOINT'],
    [{ GALLERY_S3_ENDPOINT: 'http://127.0.0.1:9/photos' }, 'takes no path'],
    [{ GALLERY_PHOTO_STORAGE: 's3://Not_A_Bucket' }, 's3://bucket/prefix'],
    [{ GALLERY_PHOTO_STORAGE: 's3://photos/a/../b' }, 's3://bucket/prefix'],
  ])('%j is refused', (variables, why) => {
    expect(() => settingsOf({ ...bucket, ...variables })).toThrow(why);
  });

  test.each([
    [{}, 'needs both'],
    [
      { GALLERY_S3_ACCESS_KEY: 'a', GALLERY_S3_SECRET_KEY: 'b', GALLERY_PHOTO_S3_ACCESS_KEY: 'c' },
      'needs both',
    ],
    [{ GALLERY_S3_WEB_IDENTITY: 'true', GALLERY_S3_STS_ENDPOINT: 'http://127.0.0.1:9' }, 'AWS_ROLE_ARN'],
  ])('with %j there are no keys, and none are looked for', async (variables, why) => {
    await expect(openPhotoStorage(settingsOf({ ...bucket, ...variables }))).rejects.toThrow(why);
  });

  test.each([
    [{}, 'https://s3.eu-west-1.amazonaws.com'],
    [{ GALLERY_S3_ADDRESSING: 'virtual' }, 'https://photos.s3.eu-west-1.amazonaws.com'],
    [{ GALLERY_PHOTO_S3_ENDPOINT: 'http://storage.example:80' }, 'http://storage.example'],
  ])('with %j, URLs are signed for the origin that nginx is told', async (variables, origin) => {
    const settings = settingsOf({
      ...bucket,
      GALLERY_S3_ENDPOINT: 'https://s3.amazonaws.com',
      GALLERY_S3_REGION: 'eu-west-1',
      GALLERY_S3_ACCESS_KEY: 'a',
      GALLERY_S3_SECRET_KEY: 'b',
      ...variables,
    });
    expect(photoOrigin(settings).origin).toBe(origin);
    expect(new URL((await (await openPhotoStorage(settings)).locate('a.jpg')).url).origin).toBe(origin);
  });
});
