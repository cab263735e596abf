import { parse } from 'content-disposition';
import sharp from 'sharp';
import { digest, download, heavyJpeg } from '../../support/downloads.js';
import { jpeg, jpegs } from '../../support/pictures.js';
import { until } from '../../support/wait.js';

const ODD_NAMES = [
  'two  spaces.jpg',
  '100% %41 %2F.jpg',
  "a+b&c=(d);e,'f'.jpg",
  'what? #1 $uri.jpg',
  '"quoted" <b>.jpg',
  'Ελλάδα 東京 🌅.jpg',
  'cafe\u0301.jpg',
];
const LONG_AGO = 'Sat, 01 Jan 2000 00:00:00 GMT';

/** "Serving files": the same answers whoever sends the bytes. */
export default function serving(gallery) {
  let files, photos, stranger, relative;
  const original = (name) => `/original/${photos[name].id}/`;
  const thumb = (name) => `/resized/thumb/${photos[name].id}/`;

  beforeAll(async () => {
    files = {
      ...(await jpegs([...ODD_NAMES, 'hidden.jpg', 'look.jpg', 'gone.jpg', 'swapped.jpg', 'replaced.jpg'])),
      'plain.jpg': await jpeg({ width: 640, height: 480 }),
      'heavy.jpg': await heavyJpeg(600_000),
    };
    await gallery().library.put(
      Object.fromEntries(Object.entries(files).map(([name, bytes]) => [`serving +%41 é/${name}`, bytes])),
    );
    await gallery().scan();
    const album = await until('the album', () => gallery().album('serving +%41 é'));
    photos = album.photos;
    const { admin } = gallery();
    await admin.api('PUT', `/photos/${photos['hidden.jpg'].id}/policy`, {});
    await admin.api('PUT', `/photos/${photos['look.jpg'].id}/policy`, { public: true, download: false });
    await admin.api('PUT', `/albums/${album.id}/policy`, { public: true });
    stranger = gallery().stranger();
    relative = await gallery().signIn('serving-relative');
    // Several at once, to reach every gateway of a cluster.
    await until('the policy', async () => {
      const statuses = await Promise.all(
        Array.from({ length: 8 }, () => download(stranger, original('plain.jpg'))),
      );
      return statuses.every(({ status }) => status === 200);
    });
  });

  describe.each([
    ['a small original', () => original('plain.jpg')],
    ['a large original', () => original('heavy.jpg')],
    ['a rendition', () => thumb('plain.jpg')],
  ])('%s', (_name, path) => {
    let whole;
    const get = (headers, init) => download(stranger, path(), headers, init);
    beforeAll(async () => (whole = await get()));

    test('states its type, length and validators, each once', () => {
      expect(whole.status).toBe(200);
      expect(whole.headers).toMatchObject({
        'content-type': 'image/jpeg',
        'content-length': String(whole.body.length),
        'accept-ranges': 'bytes',
        'cache-control': 'public, no-cache',
        etag: expect.stringMatching(/^"[^"]+"$/),
        'last-modified': expect.stringMatching(/^\w{3}, [^,]+ GMT$/),
        // A store adds no header for us.
        ...(!whole.redirected && { 'x-content-type-options': 'nosniff' }),
      });
    });

    test('tells nothing of where it is kept', () => {
      const told = whole.redirected ? [] : Object.entries(whole.headers).map((header) => header.join(': '));
      expect(
        told.filter((line) => /amz|seaweed|accel|sendfile|vitrine|serving|renditions/i.test(line)),
      ).toEqual([]);
    });

    test('answers HEAD with the same headers', async () => {
      const { status, headers } = await get({}, { method: 'HEAD' });
      expect(status).toBe(200);
      for (const name of ['content-type', 'content-length', 'etag', 'last-modified', 'content-disposition']) {
        expect([name, headers[name]]).toEqual([name, whole.headers[name]]);
      }
    });

    test('settles conditions', async () => {
      const { etag, 'last-modified': date } = whole.headers;
      for (const [headers, status] of [
        [{ 'if-none-match': etag }, 304],
        [{ 'if-none-match': `"other", W/${etag}` }, 304],
        [{ 'if-modified-since': date }, 304],
        [{ 'if-none-match': '"other"' }, 200],
        [{ 'if-none-match': '"other"', 'if-modified-since': date }, 200],
        [{ 'if-modified-since': LONG_AGO }, 200],
        [{ 'if-match': '"other"' }, 412],
        [{ 'if-unmodified-since': LONG_AGO }, 412],
        [{ 'if-match': etag, 'if-unmodified-since': date, range: 'bytes=1-' }, 206],
        [{ 'if-range': etag, range: 'bytes=1-' }, 206],
        [{ 'if-range': date, range: 'bytes=1-' }, 206],
        [{ 'if-range': '"other"', range: 'bytes=1-' }, 200],
        [{ 'if-range': LONG_AGO, range: 'bytes=1-' }, 200],
        [{ range: 'bytes=0-1,5-6' }, 200],
        [{ range: 'pages=1-2' }, 200],
      ]) {
        const answer = await get(headers);
        const length = { 200: whole.body.length, 206: whole.body.length - 1 }[status] ?? 0;
        expect([headers, answer.status, answer.body.length]).toEqual([headers, status, length]);
        if (status < 400) expect(answer.headers.etag).toBe(etag);
      }
    });

    test('serves ranges', async () => {
      const size = whole.body.length;
      for (const [range, start, end] of [
        ['10-19', 10, 19],
        ['100-', 100, size - 1],
        ['-7', size - 7, size - 1],
        ['5-99999999', 5, size - 1],
      ]) {
        const { status, headers, body } = await get({ range: `bytes=${range}` });
        expect([status, headers['content-range']]).toEqual([206, `bytes ${start}-${end}/${size}`]);
        expect(digest(body)).toBe(digest(whole.body.subarray(start, end + 1)));
      }
      const beyond = await get({ range: `bytes=${size}-` });
      expect([beyond.status, beyond.headers['content-range']]).toEqual([416, `bytes */${size}`]);
    });

    test('takes no other method', async () => {
      const { status, headers } = await get({}, { method: 'DELETE' });
      expect([status, headers.allow]).toEqual([405, 'GET, HEAD']);
    });
  });

  test.each([...ODD_NAMES, 'heavy.jpg'])('the original %s comes whole and under its name', async (name) => {
    const filename = name.normalize('NFC');
    for (const [query, type] of [
      ['', 'inline'],
      ['?download', 'attachment'],
    ]) {
      const { body, headers } = await download(stranger, original(filename) + query);
      expect(digest(body)).toBe(digest(files[name]));
      expect(parse(headers['content-disposition'])).toMatchObject({ type, parameters: { filename } });
    }
  });

  test.each([
    ['image/avif,image/webp,*/*;q=0.8', 'webp'],
    ['image/webp;q=0,*/*', 'jpeg'],
    ['image/*', 'jpeg'],
  ])('a rendition for Accept: %s is %s', async (accept, format) => {
    const { body, headers, redirected } = await download(stranger, thumb('plain.jpg'), { accept });
    expect(await sharp(body).metadata()).toMatchObject({ format, width: 256, height: 256 });
    expect(headers['content-type']).toBe(`image/${format}`);
    if (!redirected) expect(headers.vary).toBe('Accept');
  });

  test('a browser gets a large view as JPEG, or as the WebP that the cache has already', async () => {
    const browser = 'image/avif,image/webp,*/*;q=0.8';
    const sent = [];
    for (const accept of ['image/webp', browser, '*/*', browser]) {
      const { body, headers } = await download(stranger, `/resized/large/${photos['plain.jpg'].id}/`, {
        accept,
      });
      const { format } = await sharp(body).metadata();
      expect(headers['content-type']).toBe(`image/${format}`);
      sent.push(format);
    }
    expect(sent).toEqual(['webp', 'webp', 'jpeg', 'jpeg']);
  });

  test('only what the public gets may be kept by shared caches', async () => {
    const [, version] = /\/resized\/[\w-]+\/\d+\/(\?v=\w+)/.exec(
      await stranger.text(`/photo/${photos['plain.jpg'].id}/`),
    );
    const caching = async (visitor, path) => (await download(visitor, path)).headers['cache-control'];
    expect(await caching(stranger, thumb('plain.jpg') + version)).toBe('public, max-age=86400, s-maxage=60');
    expect(await caching(relative, thumb('plain.jpg') + version)).toBe('private, max-age=86400');
    expect(await caching(relative, thumb('plain.jpg'))).toBe('private, no-cache');
    expect(await caching(relative, original('plain.jpg'))).toBe('private, no-cache');
  });

  test('what may not be had answers as what does not exist, even when it is warm', async () => {
    const warm = await download(gallery().admin, thumb('hidden.jpg'));
    expect(warm.status).toBe(200);
    expect((await download(stranger, thumb('look.jpg'))).status).toBe(200);
    for (const path of [
      thumb('hidden.jpg'),
      original('hidden.jpg'),
      original('look.jpg'),
      `/video/${photos['plain.jpg'].id}/`,
      `/resized/unknown/${photos['plain.jpg'].id}/`,
      '/resized/thumb/4000000000/',
      '/original/99999999999999999999/',
    ]) {
      for (const asked of [{}, { 'if-none-match': warm.headers.etag }, { range: 'bytes=0-1' }]) {
        const { status, headers } = await download(stranger, path, asked);
        expect([path, status, headers['cache-control'], headers.etag]).toEqual([
          path,
          404,
          'no-store',
          undefined,
        ]);
      }
    }
  });

  test('an original that vanished is a 404, and so is another file under its name', async () => {
    const { library } = gallery();
    const key = (name) => `serving +%41 é/${name}`;
    for (const name of ['gone.jpg', 'swapped.jpg'])
      expect((await download(stranger, original(name))).status).toBe(200);
    await library.remove(key('gone.jpg'));
    await library.put({ [key('swapped.jpg')]: files['hidden.jpg'] });
    try {
      for (const path of [
        original('gone.jpg'),
        original('swapped.jpg'),
        thumb('gone.jpg'),
        thumb('swapped.jpg'),
      ]) {
        const { status, headers } = await download(stranger, path);
        expect([path, status, headers['content-disposition']]).toEqual([path, 404, undefined]);
        expect(headers).toMatchObject({
          'cache-control': 'no-store',
          'content-type': expect.stringMatching(/html/),
        });
      }
    } finally {
      await library.put({ [key('gone.jpg')]: files['gone.jpg'], [key('swapped.jpg')]: files['swapped.jpg'] });
    }
  });

  test('a replaced photo is served anew after a scan', async () => {
    const paths = [original('replaced.jpg'), thumb('replaced.jpg')];
    const before = await Promise.all(paths.map((path) => download(stranger, path)));
    await gallery().library.put({ 'serving +%41 é/replaced.jpg': await jpeg({ colour: '#ff0000' }) });
    await gallery().scan();
    for (const [index, path] of paths.entries()) {
      const { body } = await until('the new photo', async () => {
        const answer = await download(stranger, path, { 'if-none-match': before[index].headers.etag });
        return answer.status === 200 && answer;
      });
      expect((await sharp(body).stats()).dominant.r).toBeGreaterThan(240);
    }
  });

  test('an emptied cache is filled again by the requests that need it', async () => {
    await gallery().emptyCache();
    const asked = [{}, { range: 'bytes=0-9' }, { accept: 'image/webp' }];
    const answers = await Promise.all(
      asked.map((headers) => download(stranger, thumb('heavy.jpg'), headers)),
    );
    expect(answers.map(({ status }) => status)).toEqual([200, 206, 200]);
    expect(answers[0].headers['cache-control']).toBe('public, no-cache');
    expect((await download(stranger, thumb('two  spaces.jpg'), {}, { method: 'HEAD' })).status).toBe(200);
  });
}
