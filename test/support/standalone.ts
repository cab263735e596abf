import { join } from 'node:path';
import { findRunning } from '../../services/cli/data-folder.js';
import { newToken } from '../../services/platform/secrets.js';
import { folderLibrary, removeFolder, temporaryFolder } from './files.js';
import { galleryAt } from './gallery.js';
import { launchVitrine, vitrine } from './processes.js';

/**
 * Runs `vitrine serve` on a new folder that holds `files`, or on the folder `photos`. It starts a scan, and
 * `scan()` waits behind that one. Nothing is rendered ahead of time, and no other scan starts by itself, unless `env`
 * says so.
 */
export async function startStandalone({ files = {}, env = {}, photos = '' } = {}) {
  const root = temporaryFolder();
  const data = env.GALLERY_DATA ?? join(root, 'data');
  const library = folderLibrary(photos || join(root, 'photos'));
  await library.put(files);
  const settings = {
    GALLERY_PHOTO_STORAGE: library.root,
    GALLERY_DATA: data,
    GALLERY_PORT: '0',
    GALLERY_API_TOKEN: newToken(),
    GALLERY_PRERENDER: '[]',
    GALLERY_WATCH: 'false',
    ...env,
  };

  let server;
  async function start() {
    server = launchVitrine(['serve'], { env: settings });
    await server.until('it was running', () => findRunning(data)?.pid === server.child.pid);
    const { url } = findRunning(data);
    settings.GALLERY_PORT = new URL(url).port;
    return url;
  }

  return {
    ...galleryAt(await start(), settings.GALLERY_API_TOKEN),
    form: 'standalone',
    library,
    data,
    settings,
    process: () => server,
    logs: () => server.output,
    cli: (args) => vitrine(args, { env: settings }),
    emptyCache: async () => removeFolder(settings.GALLERY_CACHE_STORAGE ?? join(data, 'cache')),
    async restart(signal = 'SIGTERM') {
      await server.stop(signal);
      await start();
    },
    async stop() {
      await server.stop();
      removeFolder(root);
    },
  };
}
