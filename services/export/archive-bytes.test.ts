import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import { digest, digests, unzip } from '../../test/support/downloads.js';
import { folderLibrary, removeFolder, temporaryFolder } from '../../test/support/files.js';
import { log } from '../../test/support/services.js';
import { until } from '../../test/support/wait.js';
import { createFolderStorage } from '../platform/storage/folder.js';
import { archiveBytes } from './archive-bytes.js';
import { KeptArchives } from './kept-archives.js';
import { layOut } from './layout.js';

const HOUR = 3_600_000;
const files = { 'a.jpg': randomBytes(600_000), 'é.jpg': randomBytes(1), 'z.jpg': randomBytes(900_000) };

let root, photos, library, cacheFolder;
beforeEach(async () => {
  root = temporaryFolder();
  library = folderLibrary(join(root, 'photos'));
  photos = createFolderStorage(library.root, { role: 'photo' });
  cacheFolder = join(root, 'cache');
  await library.put(files);
});
afterEach(() => removeFolder(root));

async function layoutOf(names = Object.keys(files)) {
  const items = names.map(async (key) => {
    const { size, modifiedAt, version } = await photos.stat(key);
    const original = { key, size, modifiedAt, storageVersion: version, fingerprint: '', contentVersion: key };
    return { filename: key, takenAt: '2023-01-31T19:12:42', original };
  });
  return layOut(await Promise.all(items));
}

function keptArchives(limits = {}) {
  const cache = createFolderStorage(cacheFolder, { role: 'cache' });
  return new KeptArchives(cache, { expiryMs: HOUR, maxBytes: 1e9, ...limits }, log);
}

function bytesOf(
  layout,
  { start = 0, end = layout.size - 1, kept = undefined, abort = new AbortController() } = {},
) {
  const sources = { photos, kept: kept ?? keptArchives(), log };
  return archiveBytes(sources, { layout, keep: Boolean(kept) }, { start, end }, abort.signal);
}

const keptFiles = () =>
  fs.existsSync(`${cacheFolder}/export`) ? fs.readdirSync(`${cacheFolder}/export`) : [];

test('an archive has the length that was laid out, and any range of it is that part', async () => {
  const layout = await layoutOf();
  const whole = await buffer(bytesOf(layout));
  expect(whole.length).toBe(layout.size);
  expect(digests(unzip(whole))).toEqual(digests(files));

  const edges = [...layout.entries.map(({ offset }) => offset), layout.directoryAt, layout.size - 1];
  const near = edges
    .flatMap((edge) => [edge - 1, edge, edge + 1])
    .filter((at) => at >= 0 && at < layout.size);
  const place = fc.oneof(fc.constantFrom(...near), fc.nat(layout.size - 1));
  await fc.assert(
    fc.asyncProperty(place, place, async (a, b) => {
      const [start, end] = [Math.min(a, b), Math.max(a, b)];
      expect(digest(await buffer(bytesOf(layout, { start, end })))).toBe(
        digest(whole.subarray(start, end + 1)),
      );
    }),
    { seed: 1, numRuns: 60 },
  );
});

test('other contents give another ETag and another date', async () => {
  const [all, fewer] = [await layoutOf(), await layoutOf(['a.jpg', 'z.jpg'])];
  expect(await layoutOf()).toEqual(all);
  expect(fewer.etag).not.toBe(all.etag);
  expect(Math.abs(fewer.modifiedAt - all.modifiedAt)).toBeGreaterThan(1000);
});

test('an archive passes 4 GiB', async () => {
  // Both files are holes, so that the test needs no disk.
  await library.put({ 'huge.mp4': '' });
  fs.truncateSync(join(library.root, 'huge.mp4'), 2 ** 32 + 5);
  const layout = await layoutOf(['a.jpg', 'huge.mp4', 'z.jpg']);
  const file = join(root, 'large.zip');
  const output = fs.openSync(file, 'w');
  const zeros = Buffer.alloc(4 * 1024 * 1024);
  // Reading the hole from the disk would take most of the time.
  const hole = Readable.from([...Array(1024).fill(zeros), Buffer.alloc(5)], { objectMode: false });
  const { read } = photos;
  photos.read = async (key) => (key === 'huge.mp4' ? hole : read(key));
  let position = 0;
  for await (const chunk of bytesOf(layout)) {
    if (!chunk.equals(zeros.subarray(0, chunk.length)))
      fs.writeSync(output, chunk, 0, chunk.length, position);
    position += chunk.length;
  }
  fs.closeSync(output);

  expect(position).toBe(layout.size);
  expect(execFileSync('unzip', ['-l', file]).toString()).toMatch(/4294967301 +2023-01-31 19:12 +huge\.mp4/);
  expect(digest(execFileSync('unzip', ['-p', file, 'z.jpg']))).toBe(digest(files['z.jpg']));
});

test('an original that grows or shrinks while it is read fails the archive', async () => {
  for (const change of [1, -1]) {
    await library.put({ 'long.jpg': Buffer.alloc(20_000_000) });
    const chunks = bytesOf(await layoutOf(['long.jpg']));
    await chunks.next();
    fs.truncateSync(join(library.root, 'long.jpg'), 20_000_000 + change);
    await expect(buffer(chunks)).rejects.toThrow('changed');
  }
});

describe('the cache', () => {
  test('serves a finished archive without its originals', async () => {
    const [layout, kept] = [await layoutOf(), keptArchives()];
    const whole = await buffer(bytesOf(layout, { kept }));
    await until('the copy', () => keptFiles().join() === `${layout.etag}.zip`);
    await library.remove('a.jpg');
    expect(digest(await buffer(bytesOf(layout, { kept, start: 9 })))).toBe(digest(whole.subarray(9)));
  });

  test('can be lost in the middle of a download', async () => {
    const [layout, kept] = [await layoutOf(), keptArchives()];
    const whole = await buffer(bytesOf(layout, { kept }));
    await until('the copy', () => keptFiles().join() === `${layout.etag}.zip`);
    const chunks = bytesOf(layout, { kept });
    const { value: first } = await chunks.next();
    fs.truncateSync(join(cacheFolder, 'export', keptFiles()[0]), 0);
    expect(digest(Buffer.concat([first, await buffer(chunks)]))).toBe(digest(whole));
  });

  test('is not needed when it cannot be written', async () => {
    fs.writeFileSync(cacheFolder, 'not a folder');
    const whole = await buffer(bytesOf(await layoutOf(), { kept: keptArchives() }));
    expect(digests(unzip(whole))).toEqual(digests(files));
  });

  test('keeps nothing of an archive that was abandoned', async () => {
    await library.put({ 'long.jpg': Buffer.alloc(20_000_000) });
    const chunks = bytesOf(await layoutOf(['long.jpg']), { kept: keptArchives() });
    await chunks.next();
    await until('the copy to start', () => keptFiles().length === 1);
    await chunks.return();
    await until('the copy to go', () => keptFiles().length === 0);
    expect(keptFiles()).toEqual([]);
  });

  test.each([{ maxBytes: 1_000_000 }, { expiryMs: 0 }])('keeps nothing with %j', async (limits) => {
    await buffer(bytesOf(await layoutOf(), { kept: keptArchives(limits) }));
    expect(keptFiles()).toEqual([]);
  });

  test('loses expired archives, and nothing else', async () => {
    const [old, recent] = ['0', '1'].map((digit) => `export/${digit.repeat(32)}.zip`);
    const others = ['export/holiday.zip', `${'2'.repeat(32)}.zip`, `export/mine/${'3'.repeat(32)}.zip`];
    const keys = [old, `${old}.${crypto.randomUUID()}.partial`, recent, ...others];
    await folderLibrary(cacheFolder).put(Object.fromEntries(keys.map((key) => [key, 'x'])));
    const then = new Date(Date.now() - 2 * HOUR);
    for (const key of keys) if (key !== recent) fs.utimesSync(join(cacheFolder, key), then, then);
    await keptArchives().sweep();
    expect(keys.filter((key) => fs.existsSync(join(cacheFolder, key)))).toEqual([recent, ...others]);
  });
});
