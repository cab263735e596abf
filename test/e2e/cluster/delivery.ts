import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { proofOf, PROOF_HEADER } from '../../../services/platform/http-transfer.js';
import { jpegs } from '../../support/pictures.js';
import { until } from '../../support/wait.js';

const { SAMPLE_PHOTOS } = process.env;

async function picture(visitor, path) {
  const response = await visitor.request(path);
  const bytes = Buffer.from(await response.arrayBuffer());
  if (response.status !== 200) throw new Error(`${path} answered ${response.status}`);
  return (await sharp(bytes).raw().toBuffer({ resolveWithObject: true })).info;
}

export function deliverySuite(cluster) {
  let files, album, photos;
  beforeAll(async () => {
    files = await jpegs(
      Array.from({ length: 24 }, (_, n) => `Cluster été + 100% #&'/${n}?.jpg`),
      { width: 400, height: 300 },
    );
    await cluster().library.put(files);
    await cluster().scan();
    album = await until('the album', () => cluster().album("Cluster été + 100% #&'"));
    photos = Object.values(album.photos);
  });

  test('nginx sends every byte, and the gateway none', async () => {
    const { admin, gatewayUrls, settings, servers } = cluster();
    const [{ id, filename }] = photos;
    const headers = { [PROOF_HEADER]: proofOf(settings.GALLERY_INTERNAL_TOKEN) };
    for (const path of [`/original/${id}/`, `/resized/thumb/${id}/`, `/export/${album.id}/`]) {
      const handedOff = await admin.request(gatewayUrls[0] + path, { headers });
      expect([handedOff.headers.has('x-accel-redirect'), await handedOff.text()]).toEqual([true, '']);
      expect(await admin.status(gatewayUrls[0] + path)).toBe(403);

      const response = await admin.request(path);
      const bytes = Buffer.from(await response.arrayBuffer());
      expect([response.status, bytes.length]).toEqual([200, Number(response.headers.get('content-length'))]);
      expect([...response.headers].join()).not.toMatch(new RegExp(`amz|accel|seaweed|${servers.s3.ip}`, 'i'));
      if (!path.startsWith('/resized')) expect(bytes.includes(files[`${album.path}/${filename}`])).toBe(true);
    }
  });

  test('emptying the cache bucket while pages load breaks nothing', async () => {
    const { admin, cache } = cluster();
    let loading = true;
    let removed = 0;
    const emptying = (async () => {
      while (loading) {
        removed += (await cache.keys()).length;
        await cluster().emptyCache();
      }
    })();
    try {
      for (const preset of ['thumb', 'standard', 'thumb']) {
        expect(await admin.status(`/album/${album.id}/`)).toBe(200);
        const seen = await Promise.all(photos.map(({ id }) => picture(admin, `/resized/${preset}/${id}/`)));
        expect(seen.map(({ width }) => width)).toEqual(photos.map(() => (preset === 'thumb' ? 256 : 400)));
      }
    } finally {
      loading = false;
      await emptying;
    }
    expect(removed).toBeGreaterThan(0);
  });

  test('a request id follows from nginx through calls and jobs', async () => {
    const { admin, library, pods } = cluster();
    const loggedBy = (id, names) =>
      until(`${names} to log the id`, () =>
        names.every((name) => pods(name).some((pod) => pod.logs().includes(id))),
      );
    await library.put(await jpegs(['Cluster traced/1.jpg']));
    const headers = { 'x-request-id': 'traced-scan', 'content-type': 'application/json' };
    expect(await admin.status('/api/v1/scans', { method: 'POST', headers, body: '{}' })).toBe(202);
    await loggedBy('traced-scan', ['nginx', 'gateway', 'scanner', 'catalog']);

    const { id } = await until(
      'the photo',
      async () => (await cluster().album('Cluster traced')).photos['1.jpg'],
    );
    await until(
      'the thumbnail',
      async () =>
        (await admin.status(`/resized/thumb/${id}/`, { headers: { 'x-request-id': 'traced-render' } })) ===
        200,
    );
    await loggedBy('traced-render', ['gateway', 'resizer']);
    for (const line of pods('gateway')[0].logs().trim().split('\n'))
      expect(JSON.parse(line)).toHaveProperty('level');
  });

  (SAMPLE_PHOTOS ? test : test.skip)('a bucket of the sample photos is scanned and shown', async () => {
    const manifest = JSON.parse(readFileSync(join(SAMPLE_PHOTOS, 'manifest.json'), 'utf8'));
    const samples = manifest.filter(
      ({ kind, format }) => kind === 'image' && /^(JPEG|PNG|WEBP|AVIF|HEIC)$/.test(format),
    );
    const { admin, library } = cluster();
    const nameOf = ({ path }) => path.replaceAll('/', ' ');
    for (const sample of samples) {
      await library.put({
        [`Cluster samples/${nameOf(sample)}`]: readFileSync(join(SAMPLE_PHOTOS, sample.path)),
      });
    }
    expect(await cluster().scan()).toMatchObject({ state: 'done' });
    const found = await until('every sample', async () => {
      const { photos } = await cluster().album('Cluster samples');
      return samples.every((sample) => photos[nameOf(sample)]) && photos;
    });
    for (const sample of samples) {
      const { width, height, takenAt } = sample;
      expect(found[nameOf(sample)]).toMatchObject({ width, height, ...(takenAt && { takenAt }) });
    }
    for (const sample of new Map(samples.map((each) => [each.format, each])).values()) {
      const { width } = await picture(admin, `/resized/thumb/${found[nameOf(sample)].id}/`);
      expect(width).toBe(Math.min(256, sample.width, sample.height));
    }
  });
}
