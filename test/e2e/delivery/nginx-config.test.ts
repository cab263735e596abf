import { execFileSync } from 'node:child_process';
import { chownSync, chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { rootCertificates } from 'node:tls';
import { rememberPhotos, ownInternalToken } from '../../../services/cli/data-folder.js';
import { proofOf } from '../../../services/platform/http-transfer.js';
import { certificateFor } from '../../support/certificates.js';
import { removeFolder, temporaryFolder } from '../../support/files.js';
import { vitrine } from '../../support/processes.js';
import { describeWith } from '../../support/servers/describe-with.js';
import { freePort } from '../../support/servers/ports.js';
import { NGINX, OPENSSL } from '../../support/servers/programs.js';

const NOBODY = 65_534;
let root, addresses;
beforeEach(async () => {
  root = temporaryFolder();
  addresses = [
    '--listen',
    `127.0.0.1:${await freePort()}`,
    '--gateway',
    '127.0.0.1:8080',
    '--dir',
    join(root, 'nginx'),
  ];
});
afterEach(() => removeFolder(root));

const run = (flags, env = {}) =>
  vitrine(['nginx-config', ...addresses, ...flags], { env: { GALLERY_DATA: root, ...env } });

test("it finds a standalone gallery's photos, cache and token in the data folder", async () => {
  rememberPhotos(root, '/srv/photos');
  const { stdout } = await run([]);
  for (const part of ['alias "/srv/photos/";', `alias "${root}/cache/";`, proofOf(ownInternalToken(root))]) {
    expect(stdout).toContain(part);
  }
  expect(stdout).not.toContain(ownInternalToken(root));
});

test.each([
  [[], 'GALLERY_PHOTO_STORAGE: must be set'],
  [['--gateway', 'a:1; include /x'], '--gateway: expected HOST:PORT'],
  [['--trust', 'everyone'], '--trust: expected IP addresses'],
])('it refuses %j', async (flags, sentence) => {
  expect(await run(flags)).toMatchObject({
    status: 1,
    stdout: '',
    output: expect.stringContaining(sentence),
  });
});

describeWith([NGINX, OPENSSL], 'for a cluster', () => {
  test('an unprivileged nginx takes it, with names that have no address yet and an authority of our own', async () => {
    const { ca } = certificateFor('s3.invalid');
    writeFileSync(join(root, 'ca.crt'), ca);
    const file = join(root, 'nginx.conf');
    await run(
      [
        '--gateway',
        'gateway.invalid:8080',
        '--resolver',
        '127.0.0.1',
        '--trust',
        '10.0.0.0/8,::1',
        '--output',
        file,
      ],
      {
        GALLERY_INTERNAL_TOKEN: `"$;${'x'.repeat(32)}`,
        GALLERY_PHOTO_STORAGE: 's3://photos',
        GALLERY_CACHE_STORAGE: 's3://cache',
        GALLERY_S3_ENDPOINT: 'https://s3.invalid',
        NODE_EXTRA_CA_CERTS: join(root, 'ca.crt'),
      },
    );
    const asRoot = process.getuid() === 0;
    chmodSync(root, 0o755);
    if (asRoot) for (const path of [file, join(root, 'nginx')]) chownSync(path, NOBODY, NOBODY);
    execFileSync(NGINX.path(), ['-t', '-e', 'stderr', '-c', file], {
      stdio: 'pipe',
      ...(asRoot && { uid: NOBODY, gid: NOBODY }),
    });
    expect(readFileSync(file, 'utf8')).toContain('proxy_ssl_verify on;');
    const [, trusted] = /proxy_ssl_trusted_certificate "(.*)"/.exec(readFileSync(file, 'utf8'));
    for (const authority of [String(ca), rootCertificates[0]])
      expect(readFileSync(trusted, 'utf8')).toContain(authority);
  });
});
