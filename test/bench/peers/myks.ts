import assert from 'node:assert/strict';
import { join } from 'node:path';
import { packageFile } from '../../../services/platform/package-files.js';
import { newToken } from '../../../services/platform/secrets.js';
import { launch } from '../../support/processes.js';
import { pythonEnvironment } from '../../support/servers/install.js';
import { freePort, isListening } from '../../support/servers/ports.js';
import { startServer } from '../../support/servers/server.js';
import { atEnd, scratchFolder } from '../run.js';
import { LIKE_MYKS } from '../vitrine.js';

const REQUIREMENTS = ['myks-gallery==0.9.1', 'Django==3.2.25', 'Pillow==9.5.0', 'gunicorn==27.0.1'];

/** myks-gallery on a folder of photos, with an empty SQLite database. */
export async function myksPeer(photos) {
  const bin = join(pythonEnvironment('myks', REQUIREMENTS), 'bin');
  const data = scratchFolder();
  const cache = join(data, 'cache');
  const port = await freePort();
  const env = {
    PYTHONPATH: packageFile('test/bench/peers'),
    PYTHONDONTWRITEBYTECODE: '1',
    DJANGO_SETTINGS_MODULE: 'myks_site.settings',
    SITE_SECRET: newToken(),
    SITE_DATA: data,
    SITE_PHOTOS: photos,
    SITE_PRESETS: LIKE_MYKS.GALLERY_RESIZE_PRESETS,
    SITE_OPTIONS: LIKE_MYKS.GALLERY_RESIZE_OPTIONS,
  };

  async function python(...args) {
    const running = launch(join(bin, 'python'), ['-m', ...args], { env });
    assert.equal(await running.exited, 0, running.output);
    return running.stdout;
  }

  await python('django', 'migrate');
  const url = `http://127.0.0.1:${await freePort()}`;
  return {
    port,
    url,
    cache,
    location: `location /cache/ { access_log off; default_type image/jpeg; alias "${cache}/"; }`,
    /** The seconds that it reports itself, which leave out Python's start and the commit. */
    scan: async () => Number(/Done \(([\d.]+)s\)/.exec(await python('django', 'scanphotos'))[1]),
    /** `viewer` or `owner`: see audience.py. */
    site: async (who) => ({ url, ...JSON.parse(await python('myks_site.audience', who)) }),
    /** Gives the pid of gunicorn, whose children are the two workers. */
    async start() {
      const server = await startServer({
        command: join(bin, 'gunicorn'),
        args: [
          ...['--workers=2', '--preload', '--no-control-socket', `--bind=127.0.0.1:${port}`],
          'django.core.wsgi:get_wsgi_application()',
        ],
        env,
        ready: () => isListening(port),
      });
      atEnd(server.stop);
      return server.pid();
    },
  };
}
