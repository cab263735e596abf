import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { newToken } from '../../services/platform/secrets.js';
import { galleryAt } from '../support/gallery.js';
import { launchVitrine } from '../support/processes.js';
import { answersOk, freePort } from '../support/servers/ports.js';
import { shareLibrary } from './audience.js';
import { kept } from './libraries.js';
import { startNginx } from './nginx.js';
import { atEnd, scratchFolder } from './run.js';
import { renderingEnded, scanEnded } from './scanning.js';

/** myks-gallery's two presets, at one quality on both sides. */
export const LIKE_MYKS = {
  GALLERY_RESIZE_PRESETS: JSON.stringify({ thumb: [128, 128, true], standard: [768, 768, false] }),
  GALLERY_RESIZE_OPTIONS: JSON.stringify({ JPEG: { quality: 85 } }),
};

/** The settings of a gallery on folders behind nginx. Nothing is rendered ahead or watched unless `env` says so. */
export async function settingsFor(photos, data, env = {}) {
  return {
    GALLERY_PHOTO_STORAGE: photos,
    GALLERY_DATA: data,
    GALLERY_CACHE_STORAGE: join(data, 'cache'),
    GALLERY_URL: `http://127.0.0.1:${await freePort()}`,
    GALLERY_PORT: String(await freePort()),
    GALLERY_DELIVERY: 'x-accel',
    GALLERY_API_TOKEN: newToken(),
    GALLERY_INTERNAL_TOKEN: newToken(),
    GALLERY_PRERENDER: '[]',
    GALLERY_WATCH: 'false',
    ...LIKE_MYKS,
    ...env,
  };
}

/** Runs `vitrine serve`, which starts a scan. `peers` are put behind the same nginx. */
export async function startVitrine(photos, { data = scratchFolder(), env, peers = [] } = {}) {
  const settings = await settingsFor(photos, data, env);
  const nginx = await startNginx(settings, peers);
  const startedAt = performance.now();
  const server = launchVitrine(['serve'], { env: settings });
  atEnd(server.stop);
  await server.until('it was ready', () => answersOk(`${settings.GALLERY_URL}/readyz`));
  const readySeconds = (performance.now() - startedAt) / 1000;
  await server.until('it was scanning', () => server.stdout.includes('Scanning.'));
  return {
    ...galleryAt(settings.GALLERY_URL, settings.GALLERY_API_TOKEN),
    settings,
    readySeconds,
    pid: server.child.pid,
    stop: () => Promise.all([server.stop(), nginx.stop()]),
  };
}

/** Shares a scanned gallery's albums, stops it, and keeps its data for the sections that need no first scan. */
export function keepData(library, start) {
  return kept(`data-${library.name}`, async (folder) => {
    const gallery = await start();
    await scanEnded(gallery);
    await renderingEnded(gallery);
    await shareLibrary(gallery);
    await gallery.stop();
    cpSync(gallery.settings.GALLERY_DATA, join(folder, 'data'), { recursive: true });
  });
}

/** A new data folder in which the library is scanned and shared. */
export async function scannedData(library) {
  const data = scratchFolder();
  cpSync(join(await keepData(library, () => startVitrine(library.root)), 'data'), data, { recursive: true });
  return data;
}

/** A gallery that knows its library, and has ended the scan that it starts with. */
export async function startScanned(library, options = {}) {
  const gallery = await startVitrine(library.root, { ...options, data: await scannedData(library) });
  await scanEnded(gallery);
  return gallery;
}
