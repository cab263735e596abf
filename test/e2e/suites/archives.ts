import { parse } from 'content-disposition';
import { packSelection } from '../../../services/gateway/media/selection.js';
import { digest, digests, download, heavyJpeg, unzip } from '../../support/downloads.js';
import { jpegs } from '../../support/pictures.js';
import { until } from '../../support/wait.js';

const FOLDER = 'archives/2021-07-14 Été à Kyōto';

export default function archives(gallery) {
  let files, album, stranger, path, whole;
  const idOf = (name) => album.photos[name].id;
  const digestsOf = (...names) => digests(Object.fromEntries(names.map((name) => [name, files[name]])));

  beforeAll(async () => {
    files = {
      'a.jpg': await heavyJpeg(700_000),
      'b.jpg': await heavyJpeg(700_000),
      ...(await jpegs(['c 100% 東京.jpg', 'd: what?.jpg', 'hidden.jpg', 'look.jpg', 'z.jpg'])),
    };
    const { admin, library } = gallery();
    await library.put({
      ...Object.fromEntries(Object.entries(files).map(([name, bytes]) => [`${FOLDER}/${name}`, bytes])),
      ...(await jpegs(['archives/private/secret.jpg', 'archives/no downloads/shown.jpg'])),
    });
    await gallery().scan();
    album = await until('the album', () => gallery().album(FOLDER));
    const shown = await until('the album', () => gallery().album('archives/no downloads'));
    await admin.api('PUT', `/albums/${shown.id}/policy`, { public: true, download: false });
    await admin.api('PUT', `/photos/${idOf('hidden.jpg')}/policy`, {});
    await admin.api('PUT', `/photos/${idOf('look.jpg')}/policy`, { public: true, download: false });
    await admin.api('PUT', `/albums/${album.id}/policy`, { public: true });
    stranger = gallery().stranger();
    path = `/export/${album.id}/`;
    // Several at once, to reach every gateway of a cluster.
    await until('the policy', async () => {
      const heads = Array.from({ length: 8 }, () => stranger.status(path, { method: 'HEAD' }));
      return (await Promise.all(heads)).every((status) => status === 200);
    });
    whole = await download(stranger, path);
  });

  test('holds exactly what the viewer may download, byte for byte', () => {
    expect(digests(unzip(whole.body))).toEqual({
      ...digestsOf('a.jpg', 'b.jpg', 'c 100% 東京.jpg', 'z.jpg'),
      'd_ what_.jpg': digest(files['d: what?.jpg']),
    });
  });

  test('states its length and name, for HEAD too', async () => {
    for (const { status, headers } of [whole, await download(stranger, path, {}, { method: 'HEAD' })]) {
      expect(status).toBe(200);
      expect(headers).toMatchObject({
        'content-type': 'application/zip',
        'content-length': String(whole.body.length),
        'accept-ranges': 'bytes',
        'cache-control': 'private, no-store',
        'x-content-type-options': 'nosniff',
        etag: whole.headers.etag,
        'last-modified': whole.headers['last-modified'],
      });
      expect(parse(headers['content-disposition'])).toMatchObject({
        type: 'attachment',
        parameters: { filename: expect.stringMatching(/^2021-07-14 .*Été à Kyōto\.zip$/) },
      });
      expect(Object.keys(headers).filter((name) => /accel|vitrine/.test(name))).toEqual([]);
    }
  });

  test("another viewer's archive is another, and cannot be resumed into this one", async () => {
    const full = await download(gallery().admin, path);
    expect(Object.keys(unzip(full.body))).toHaveLength(7);
    const resumed = await download(stranger, path, { range: 'bytes=100-', 'if-range': full.headers.etag });
    expect([resumed.status, digest(resumed.body)]).toEqual([200, digest(whole.body)]);
  });

  test.each([
    ['kept', () => undefined],
    ['not kept', () => gallery().emptyCache()],
  ])('resumes from anywhere when it is %s', async (_name, prepare) => {
    const size = whole.body.length;
    for (const [start, end] of [
      [10],
      [800_000],
      [size - 30],
      [5, 900_000],
      [750_000, 760_000],
      [750_000, size - 9],
    ]) {
      await prepare();
      const range = `bytes=${start}-${end ?? ''}`;
      const { status, headers, body } = await download(stranger, path, {
        range,
        'if-range': whole.headers.etag,
      });
      expect([status, headers['content-range']]).toEqual([206, `bytes ${start}-${end ?? size - 1}/${size}`]);
      expect(digest(body)).toBe(digest(whole.body.subarray(start, (end ?? size) + 1)));
    }
  });

  test('settles conditions', async () => {
    const { etag, 'last-modified': date } = whole.headers;
    for (const [headers, status] of [
      [{ 'if-none-match': etag }, 304],
      [{ 'if-modified-since': date }, 304],
      [{ 'if-match': etag, range: 'bytes=-5' }, 206],
      [{ 'if-match': '"other"' }, 412],
      [{ range: `bytes=${whole.body.length}-` }, 416],
    ]) {
      expect([headers, await stranger.status(path, { headers })]).toEqual([headers, status]);
    }
  });

  test('a selection holds what was chosen and is allowed, by GET and by POST', async () => {
    const elsewhere = (await gallery().album('archives/private')).photos['secret.jpg'].id;
    const ids = [...['z.jpg', 'a.jpg', 'z.jpg', 'hidden.jpg', 'look.jpg'].map(idOf), elsewhere, 'x'];
    const form = new URLSearchParams(ids.map((id) => ['photo', id]));
    for (const { body } of [
      await download(stranger, `${path}?${form}`),
      await download(stranger, `${path}?photos=&${form}`),
      await download(stranger, `${path}?photos=${packSelection(ids.filter(Number))}`),
      await download(stranger, path, {}, { method: 'POST', body: form }),
    ]) {
      expect(digests(unzip(body))).toEqual(digestsOf('a.jpg', 'z.jpg'));
    }
  });

  test('a selection resumes', async () => {
    const address = `${path}?photos=${packSelection(['a.jpg', 'z.jpg'].map(idOf))}`;
    const { body, headers } = await download(stranger, address);
    const rest = await download(stranger, address, { range: 'bytes=5000-', 'if-range': headers.etag });
    expect([rest.status, digest(rest.body)]).toEqual([206, digest(body.subarray(5000))]);
  });

  test('a selection that is empty or cannot be read is refused', async () => {
    for (const packed of ['', '1-', '1-zzzzzz']) {
      expect([packed, await stranger.status(`${path}?photos=${packed}`)]).toEqual([packed, 400]);
    }
    const json = { method: 'POST', body: '{}', headers: { 'content-type': 'application/json' } };
    expect(await stranger.status(path, json)).toBe(400);
    const long = new URLSearchParams({ photo: '1'.repeat(1024 * 1024) });
    expect(await stranger.status(path, { method: 'POST', body: long })).toBe(413);
  });

  test('there is none where nothing may be downloaded', async () => {
    const others = await Promise.all(
      ['private', 'no downloads'].map((name) => gallery().album(`archives/${name}`)),
    );
    for (const asked of [
      ...others.map(({ id }) => `/export/${id}/`),
      `${path}?photo=${idOf('hidden.jpg')}`,
    ]) {
      expect([asked, await stranger.status(asked)]).toEqual([asked, 404]);
    }
  });

  test.each([
    ['first is gone', 'a.jpg', (key) => gallery().library.remove(key)],
    ['last is gone', 'z.jpg', (key) => gallery().library.remove(key)],
    ['last is another file', 'z.jpg', (key) => gallery().library.put({ [key]: files['hidden.jpg'] })],
  ])('fails visibly when the %s', async (_name, name, spoil) => {
    await spoil(`${FOLDER}/${name}`);
    try {
      const selection = `${path}?photo=${idOf('a.jpg')}&photo=${idOf('z.jpg')}`;
      const outcome = await download(stranger, selection, { connection: 'close' }).then(
        ({ status }) => status,
        () => 'cut short',
      );
      expect([503, 'cut short']).toContain(outcome);
    } finally {
      await gallery().library.put({ [`${FOLDER}/${name}`]: files[name] });
    }
  });
}
