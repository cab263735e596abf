import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { packageFile } from '../../services/platform/package-files.js';
import { createFolderStorage } from '../../services/platform/storage/folder.js';
import { displayKey } from '../../services/platform/storage/keys.js';
import { folderLibrary, temporaryFolder } from '../support/files.js';
import { bytesAt, listAll, storageContract } from './storage-contract.js';

const top = temporaryFolder();
// Node.js cannot remove a path that is longer than the system allows.
afterAll(() => execFileSync('sh', ['-c', 'chmod -R u+rwx "$0"; rm -rf "$0"', top]));

function open(name, options = {}) {
  const library = folderLibrary(join(top, name, 'photos'));
  return {
    library,
    photos: createFolderStorage(library.root, { role: 'photo', ...options }),
    cache: createFolderStorage(join(top, name, 'cache'), { role: 'cache' }),
  };
}

describe('the storage contract', () => storageContract(open));

test('links are followed inside the folder, and reported where they leave it, loop or dangle', async () => {
  const { library, photos } = open('links');
  await library.put({ 'a/1.jpg': 'inside', '../photos-private/2.jpg': 'outside' });
  const links = { b: 'a', out: '../photos-private', 'a/up': '..', self: 'self', dangling: 'nothing' };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, join(library.root, name));

  const { keys, skipped } = await listAll(photos);
  expect(keys).toEqual(['a/1.jpg', 'b/1.jpg']);
  expect(Object.fromEntries(skipped.map(({ key, message }) => [key, message]))).toEqual({
    out: expect.stringContaining('GALLERY_FOLLOW_LINKS'),
    'a/up': expect.stringContaining('back to a folder above'),
    'b/up': expect.stringContaining('back to a folder above'),
    self: expect.stringContaining('to itself'),
    dangling: expect.stringContaining('to nothing'),
  });
  await expect(photos.read('out/2.jpg')).rejects.toMatchObject({ kind: 'not-found' });
  await expect(photos.locate('out/2.jpg')).rejects.toMatchObject({ kind: 'not-found' });
  expect((await listAll(open('links', { followLinks: true }).photos)).keys).toContain('out/2.jpg');
});

test("a pipe in a photo's place is reported and never read", async () => {
  const { library, photos } = open('pipe');
  execFileSync('mkfifo', [join(library.root, 'a.jpg')]);
  expect((await listAll(photos)).skipped).toEqual([
    { key: 'a.jpg', code: 'not-a-regular-file', parameters: {}, message: 'This is not a regular file.' },
  ]);
  await expect(photos.read('a.jpg')).rejects.toMatchObject({ kind: 'not-found' });
});

test('an unreadable folder is reported, and the rest is listed', async () => {
  const { library } = open('unreadable');
  await library.put({ 'open/1.jpg': '1', 'shut/2.jpg': '2', 'open/3.jpg': '3' });
  chmodSync(top, 0o755);
  for (const key of ['shut', 'open/3.jpg']) chmodSync(join(library.root, key), 0);
  // Permissions do not bind root, so the listing runs in a process that gives root up.
  const program = `
    const { createFolderStorage } = await import(process.argv[1]);
    if (process.getuid() === 0) process.setuid(65534);
    const photos = createFolderStorage(process.argv[2], { role: 'photo' });
    const parts = [];
    for await (const part of photos.list()) parts.push(part);
    console.log(JSON.stringify({ parts, read: await photos.read('open/3.jpg').catch((error) => error.kind) }));`;
  const args = [
    '--input-type=module',
    '-e',
    program,
    packageFile('dist/platform/storage/folder.js'),
    library.root,
  ];
  const { parts, read } = JSON.parse(String(execFileSync(process.execPath, args)));
  expect(parts.flatMap(({ objects }) => objects.map(({ key }) => key)).sort()).toEqual([
    'open/1.jpg',
    'open/3.jpg',
  ]);
  expect(parts.flatMap(({ unreadable }) => unreadable)).toEqual([
    { key: 'shut', code: 'read-forbidden', parameters: {}, message: 'Permission to read it was denied.' },
  ]);
  expect(read).toBe('forbidden');
});

// Other systems refuse such names.
(process.platform === 'linux' ? test : test.skip)(
  'names that are not UTF-8 get keys of their own',
  async () => {
    const { library, photos } = open('bytes');
    const names = [
      Buffer.from('caf\xe9.jpg', 'latin1'),
      Buffer.from('café.jpg'),
      Buffer.from('caf\uf7e9.jpg'),
    ];
    for (const name of names) writeFileSync(Buffer.concat([Buffer.from(`${library.root}/`), name]), name);
    const { keys } = await listAll(photos);
    const contents = await Promise.all(keys.map(async (key) => bytesAt(await photos.locate(key))));
    expect(contents.sort(Buffer.compare)).toEqual(names.sort(Buffer.compare));
    expect(keys.map(displayKey).sort()).toEqual(['café.jpg', 'café.jpg', 'caf\uf7e9.jpg']);
  },
);

test('a path longer than the system allows is reported', async () => {
  const { library, photos } = open('long');
  await library.put({ [`${'n'.repeat(251)}.jpg`]: 'x' });
  execFileSync('mkdir', ['-p', `${'d'.repeat(250)}/`.repeat(17)], { cwd: library.root });
  const { keys, unreadable } = await listAll(photos);
  expect(keys).toHaveLength(1);
  expect(unreadable).toMatchObject([{ message: 'Its path is longer than this system allows.' }]);
});

test('a photo folder that is missing is a failure, never an empty listing', async () => {
  const { library, photos } = open('missing');
  rmSync(library.root, { recursive: true });
  await expect(listAll(photos)).rejects.toThrow('does not exist');
  writeFileSync(library.root, '');
  await expect(photos.check()).rejects.toThrow('is a file');
});

test('a cache that is emptied during a write is written again, and never reads as a missing photo', async () => {
  const { cache } = open('deleted');
  const empty = () => rmSync(cache.name, { recursive: true, force: true });
  async function* emptying() {
    yield 'a';
    empty();
    yield 'b';
  }
  const stream = Readable.from(emptying(), { highWaterMark: 0 });
  await expect(cache.write('a/b.zip', stream, {})).rejects.toMatchObject({ kind: 'unavailable' });

  const writing = cache.write('c/d.jpg', Buffer.from('x'), {});
  const folder = join(cache.name, 'c');
  while (!existsSync(folder) || readdirSync(folder).length === 0) await setImmediate();
  empty();
  await writing;
  expect((await listAll(cache)).keys).toEqual(['c/d.jpg']);
});
