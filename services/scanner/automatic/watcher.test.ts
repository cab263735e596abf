import * as fs from 'node:fs';
import { join } from 'node:path';
import { folderLibrary, removeFolder, temporaryFolder } from '../../../test/support/files.js';
import { until } from '../../../test/support/wait.js';
import { keyToBytes } from '../../platform/storage/keys.js';
import { isLitter } from '../naming/litter.js';
import { startWatcher } from './watcher.js';

const onLinux = process.platform === 'linux' ? test : test.skip;

let outside, library, watcher, changes, logged, watched;
const pathOf = (key) => join(library.root, key);
beforeEach(async () => {
  outside = temporaryFolder();
  library = folderLibrary(join(outside, 'photos'));
  await library.put({ 'a/b/1.jpg': '1', 'c/2.jpg': '2', 'own/cache/x': '' });
  [changes, logged, watched] = [0, [], new Map()];
});
afterEach(async () => {
  await watcher.stop();
  removeFolder(outside);
});

function recordingWatch(path, ...rest) {
  const handle = fs.watch(path, ...rest);
  watched.set(handle, String(path).slice(library.root.length + 1));
  return handle.on('close', () => watched.delete(handle));
}

async function start(options = {}) {
  watcher = startWatcher(
    {
      root: library.root,
      followLinks: false,
      ownFolders: [pathOf('own')],
      isSkipped: isLitter,
      isIgnored: (key) => key.includes('rejects/'),
      onChange: () => (changes += 1),
      watch: recordingWatch,
      ...options,
    },
    { warn: (line) => logged.push(line) },
  );
  await watcher.started;
}

/** An empty folder is watched and is no change. Events come in order, so all earlier ones are in by then. */
async function settle() {
  const marker = fs.mkdtempSync(pathOf('marker-')).slice(library.root.length + 1);
  await until('the marker', () => [...watched.values()].includes(marker));
}

async function isNoticed(act) {
  await settle();
  changes = 0;
  await act();
  await settle();
  return changes > 0;
}

const watchedFolders = () => [...watched.values()].filter((key) => !key.startsWith('marker-')).sort();

onLinux('notices a file that comes, changes, is touched or goes, with one watch a folder', async () => {
  await start();
  expect(await isNoticed(() => library.put({ 'a/b/3.jpg': '3' }))).toBe(true);
  expect(await isNoticed(() => library.put({ 'a/b/3.jpg': '4' }))).toBe(true);
  expect(await isNoticed(() => fs.utimesSync(pathOf('c/2.jpg'), 1, 1))).toBe(true);
  expect(await isNoticed(() => library.remove('c/2.jpg'))).toBe(true);
  expect(watchedFolders()).toEqual(['', 'a', 'a/b', 'c']);
});

onLinux('follows folders that are made, moved and made again', async () => {
  await start();
  const latin1 = keyToBytes(pathOf('caf\uf7e9'));
  expect(await isNoticed(() => library.put({ 'new/deep/er/1.jpg': '1' }))).toBe(true);
  expect(await isNoticed(() => library.move('a', 'new/a'))).toBe(true);
  await library.remove('c');
  fs.mkdirSync(pathOf('c'));
  fs.mkdirSync(latin1);
  for (const folder of ['new/deep/er', 'new/a/b', 'c', 'caf\uf7e9']) {
    const write = () => fs.writeFileSync(keyToBytes(pathOf(`${folder}/5.jpg`)), '5');
    expect([folder, await isNoticed(write)]).toEqual([folder, true]);
  }
  expect(await isNoticed(() => library.remove('new'))).toBe(true);
  expect(watchedFolders()).toEqual(['', 'c', String(latin1).slice(-4)]);
});

onLinux("litter, ignored paths, reading and the gallery's own folder are no change", async () => {
  await start();
  const files = [
    '.DS_Store',
    'a/Thumbs.db',
    'a/@eaDir/1.jpg',
    'c/rejects/x/1.jpg',
    'own/db',
    'own/cache/y/z',
  ];
  const write = () => library.put(Object.fromEntries(files.map((key) => [key, 'x'])));
  expect([await isNoticed(write), await isNoticed(write)]).toEqual([false, false]);
  expect(await isNoticed(() => fs.readFileSync(pathOf('c/2.jpg')))).toBe(false);
});

onLinux("follows links when scans do, but not in a circle or into the gallery's own folder", async () => {
  const [elsewhere, data] = ['elsewhere', 'data'].map((name) => folderLibrary(join(outside, name)));
  fs.symlinkSync(elsewhere.root, pathOf('linked'));
  fs.symlinkSync(data.root, pathOf('data'));
  fs.symlinkSync(library.root, pathOf('a/circle'));
  await start({ followLinks: true, ownFolders: [data.root] });
  expect(await isNoticed(() => elsewhere.put({ '1.jpg': '1' }))).toBe(true);
  expect(await isNoticed(() => data.put({ db: '1' }))).toBe(false);
});

onLinux('a photo folder that goes and returns is a change, and is watched again', async () => {
  await start();
  fs.renameSync(library.root, join(outside, 'away'));
  await until('its watches to close', () => watched.size === 0 && changes > 0);
  changes = 0;
  fs.renameSync(join(outside, 'away'), library.root);
  await until('its return', () => changes > 0);
  expect(await isNoticed(() => library.put({ 'a/b/3.jpg': '3' }))).toBe(true);
});

onLinux.each([
  ['ENOSPC', 'Raise fs.inotify.max_user_watches'],
  ['EACCES', 'cannot be watched'],
])('%s is one warning, and the other folders are watched', async (code, advice) => {
  await library.put({ 'a/d/1.jpg': '1' });
  await start({
    watch(path, ...rest) {
      if (String(path).startsWith(pathOf('a/'))) throw Object.assign(new Error(code), { code });
      return recordingWatch(path, ...rest);
    },
  });
  expect(logged).toEqual([expect.stringContaining(advice)]);
  expect(watcher.warnings().map(({ message }) => message)).toEqual(logged);
  expect(await isNoticed(() => library.put({ 'c/3.jpg': '3' }))).toBe(true);
});
