import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderLibrary, removeFolder, temporaryFolder } from '../support/files.js';
import { galleryAt } from '../support/gallery.js';
import { be, heic } from '../support/media/containers.js';
import { plain } from '../support/media/pixels.js';
import { startLibrary } from '../support/media/resizer-rig.js';
import { jpegs } from '../support/pictures.js';
import { launchVitrine } from '../support/processes.js';
import { until } from '../support/wait.js';
import { findRunning } from '../../services/cli/data-folder.js';
import { newToken } from '../../services/platform/secrets.js';

const folder = temporaryFolder();
const stops = [];
afterAll(async () => {
  for (const stop of stops) await stop();
  removeFolder(folder);
});

/** It is handed to ffmpeg, for which the tests put a script of their own. */
const awkward = heic({ width: 64, height: 64, coded: be(1, 2, 0x28, 1) });

function inPlaceOfFfmpeg(name, commands) {
  const path = join(folder, name);
  writeFileSync(path, `#!/bin/sh\ncase "$*" in *hevc*) ${commands};; esac\n`, { mode: 0o755 });
  return path;
}

test('a photo that has the whole process group killed gets a placeholder, and its neighbours do not', async () => {
  const library = folderLibrary(join(folder, 'photos'));
  await library.put({ 'a/0.heic': awkward, ...(await jpegs(['a/1.jpg', 'a/2.jpg', 'a/3.jpg'])) });
  const env = {
    GALLERY_PHOTO_STORAGE: library.root,
    GALLERY_DATA: join(folder, 'data'),
    GALLERY_PORT: '0',
    GALLERY_API_TOKEN: newToken(),
    // As the kernel does to a container that runs out of memory. `detached` gives the gallery a group of its own.
    GALLERY_FFMPEG: inPlaceOfFfmpeg('killing', 'kill -s KILL 0'),
  };
  const start = () => {
    const server = launchVitrine(['serve'], { env, detached: true });
    stops.push(server.stop);
    return server;
  };
  for (let run = 0; run < 3; run += 1) {
    const server = start();
    await server.exited;
    expect(server.child.signalCode).toBe('SIGKILL');
  }

  const server = start();
  await server.until('it was running', () => findRunning(env.GALLERY_DATA)?.pid === server.child.pid);
  const gallery = galleryAt(findRunning(env.GALLERY_DATA).url, env.GALLERY_API_TOKEN);
  const status = () => gallery.admin.api('GET', '/rendering');
  await server.until('all was rendered', async () => (await status()).photosWaiting === 0);
  expect(await status()).toMatchObject({
    failures: [{ path: 'a/0.heic', code: 'rendering-never-ended' }],
    photosWithoutTiles: 0,
    secondsLeft: 0,
  });

  const { photos } = await gallery.album('a');
  const sent = async (name, preset, accept = 'image/avif,image/webp,*/*;q=0.8') => {
    const headers = { authorization: `Bearer ${env.GALLERY_API_TOKEN}`, accept };
    const response = await fetch(`${gallery.url}/resized/${preset}/${photos[name].id}/`, { headers });
    await response.arrayBuffer();
    return response.headers.get('content-type');
  };
  expect(await sent('0.heic', 'tile')).toBe('image/png');
  expect([await sent('1.jpg', 'tile'), await sent('1.jpg', 'standard')]).toEqual([
    'image/webp',
    'image/jpeg',
  ]);
});

test('ordinary restarts count for nothing', async () => {
  const gallery = await startLibrary({ 'a/0.heic': awkward });
  stops.push(gallery.stop);
  const begun = join(folder, 'begun');
  const waiting = inPlaceOfFfmpeg('waiting', `touch "${begun}"; while kill -0 $PPID; do sleep 0.05; done`);
  for (let run = 0; run < 4; run += 1) {
    const resizer = await gallery.resizer({ GALLERY_FFMPEG: waiting, GALLERY_PRERENDER: '["thumb"]' });
    await until('the decode', () => existsSync(begun));
    const [note] = await gallery.cached();
    expect(readFileSync(join(gallery.cache.name, note), 'utf8')).toMatch(/^\d+$/);
    await resizer.stop();
    rmSync(begun);
  }
  expect([await gallery.failures(), await gallery.cached()]).toEqual([[], []]);
});

test('a photo past the memory budget is refused unless it is read as a stream, and renders with a larger one', async () => {
  const large = (progressive) =>
    plain('red', 6400, 4800)
      .jpeg({ progressive, chromaSubsampling: '4:4:4', optimiseCoding: false })
      .toBuffer();
  const gallery = await startLibrary({
    'a/whole.jpg': await large(true),
    'a/streamed.jpg': await large(false),
  });
  stops.push(gallery.stop);
  const small = await gallery.resizer({ GALLERY_RENDER_MEMORY_MEGABYTES: '256' });
  await expect(small.render('a/whole.jpg')).rejects.toMatchObject({ code: 'decoding-needs-too-much-memory' });
  expect((await small.render('a/streamed.jpg')).size).toBeGreaterThan(0);
  await (await gallery.resizer({ GALLERY_RENDER_MEMORY_MEGABYTES: '400' })).render('a/whole.jpg');
  expect(await gallery.failures()).toEqual([]);
});
