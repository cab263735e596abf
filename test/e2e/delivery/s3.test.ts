import { digest, download } from '../../support/downloads.js';
import { jpeg } from '../../support/pictures.js';
import { describeWith } from '../../support/servers/describe-with.js';
import { NGINX, OPENSSL, S3 } from '../../support/servers/programs.js';
import { startS3 } from '../../support/servers/s3.js';
import { startBehind, startOnS3, startTlsFront } from '../../support/web-servers.js';
import { addPhoto, inEveryMode, playableVideos } from './shared.js';

const behindNginx = (options) => startBehind('nginx', options);

describeWith([S3, NGINX, OPENSSL], 'on S3', () => {
  let s3;
  beforeAll(async () => (s3 = await startS3()));
  afterAll(() => s3?.stop());

  describe('stream', () => void inEveryMode(() => startOnS3(s3)));

  describe('redirect', () => {
    const gallery = inEveryMode(() => startOnS3(s3, { env: { GALLERY_DELIVERY: 'redirect' } }));

    test('the browser is sent to the store, which pages allow', async () => {
      const { original, thumb } = await addPhoto(gallery(), 'redirect', await jpeg());
      for (const path of [original, thumb]) {
        const { status, headers } = await download(gallery().admin, path, {}, { redirect: 'manual' });
        expect([status, headers['cache-control']]).toEqual([302, 'private, no-store']);
        expect(new URL(headers.location).origin).toBe(s3.endpoint);
        expect(Number(new URL(headers.location).searchParams.get('X-Amz-Expires'))).toBeLessThanOrEqual(600);
      }
      const { headers } = await download(gallery().admin, '/');
      expect(headers['content-security-policy']).toMatch(new RegExp(`img-src[^;]* ${s3.endpoint}`));
    });
  });

  describe('x-accel', () => {
    const gallery = inEveryMode(() => startOnS3(s3, { start: behindNginx }));
    playableVideos(gallery);

    test('a warm thumbnail needs no S3, and still needs the check', async () => {
      const { thumb } = await addPhoto(gallery(), 'warm', await jpeg());
      const first = await download(gallery().admin, thumb);
      s3.freeze();
      try {
        expect(digest((await download(gallery().admin, thumb)).body)).toBe(digest(first.body));
        expect(await gallery().stranger().status(thumb)).toBe(404);
      } finally {
        s3.thaw();
      }
    });

    test.each(['mtime', 'source-path'])("an uploader's header x-amz-meta-%s reaches nobody", async (name) => {
      const bytes = await jpeg();
      const { original } = await addPhoto(gallery(), name, bytes);
      const [, bucket, prefix] = /^s3:\/\/([^/]+)\/(.*)/.exec(gallery().library.root);
      await s3.client.putObject(bucket, `${prefix}${name}/photo.jpg`, bytes, bytes.length, {
        [name]: 'private-note',
      });
      const { headers, body } = await download(gallery().admin, original);
      expect(digest(body)).toBe(digest(bytes));
      expect(JSON.stringify(headers)).not.toContain('private-note');
    });

    test('nginx has fetched every file itself, and logged no signature', () => {
      expect(gallery().logs()).not.toContain('nginx could not fetch');
      expect(gallery().serverLogs()).not.toMatch(/signature/i);
    });
  });

  let tls;
  beforeAll(async () => (tls = await startTlsFront(s3.port)));
  afterAll(() => tls?.stop());

  test.each([
    ['photos', { cache: false }],
    ['cache', { photos: false }],
  ])('nginx serves a gallery with only its %s there, over https', async (_name, options) => {
    const gallery = await startOnS3(s3, {
      ...options,
      env: { GALLERY_S3_ENDPOINT: tls.endpoint, NODE_EXTRA_CA_CERTS: tls.certificate },
      start: ({ env }) => startBehind('nginx', { env, flags: ['--ca', tls.certificate] }),
    });
    try {
      const bytes = await jpeg();
      const { original, thumb, archive } = await addPhoto(gallery, 'mixed', bytes);
      expect(digest((await download(gallery.admin, original)).body)).toBe(digest(bytes));
      expect([await gallery.admin.status(thumb), await gallery.admin.status(archive)]).toEqual([200, 200]);
      expect(gallery.logs()).not.toContain('nginx could not fetch');
    } finally {
      await gallery.stop();
    }
  });
});
