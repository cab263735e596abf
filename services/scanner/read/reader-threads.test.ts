import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { removeFolder, temporaryFolder } from '../../../test/support/files.js';
import { jpeg } from '../../../test/support/pictures.js';
import { packageFile } from '../../platform/package-files.js';
import { createFolderStorage } from '../../platform/storage/folder.js';
import { inspectFile } from './inspect-file.js';
import { ReaderThreads } from './reader-threads.js';

let scan;
beforeEach(() => {
  scan = new AbortController();
});
afterEach(() => scan.abort());

const requestFor = (file, sidecars = []) => ({
  file,
  sidecars,
  legacyEncoding: 'windows-1252',
  confirm: false,
});
const listed = (key, size = 100) => requestFor({ key, size, modifiedAt: 0, version: '1' });

test.each([packageFile('test/fixtures/cases'), process.env.SAMPLE_PHOTOS].filter(Boolean))(
  'a thread finds what the main thread does, in each file of %s',
  async (path) => {
    const photos = createFolderStorage(path, { role: 'photo' });
    const requests = [];
    for await (const { objects } of photos.list()) {
      const sidecars = objects.filter(({ key }) => /\.(xmp|json)$/i.test(key)).slice(0, 2);
      requests.push(...objects.map((file) => requestFor(file, sidecars)));
    }
    const threads = new ReaderThreads({ path, followLinks: false }, scan.signal);
    const found = await Promise.all(requests.map((request) => threads.inspect(request)));
    for (const [index, request] of requests.entries())
      expect(found[index]).toEqual(await inspectFile(photos, request));
    expect(found.filter(({ media }) => media).length).toBeGreaterThan(20);
  },
);

test('a thread follows links only as far as the storage does, and opens nothing but files', async () => {
  const top = temporaryFolder();
  try {
    const [path, picture] = [join(top, 'photos'), await jpeg()];
    mkdirSync(join(path, 'folder.jpg'), { recursive: true });
    for (const folder of [top, path]) writeFileSync(join(folder, 'a.jpg'), picture);
    symlinkSync(join(path, 'a.jpg'), join(path, 'inside.jpg'));
    symlinkSync(join(top, 'a.jpg'), join(path, 'outside.jpg'));
    symlinkSync(top, join(path, 'out'));
    execFileSync('mkfifo', [join(path, 'pipe.jpg')]);
    const keys = [
      'a.jpg',
      'inside.jpg',
      'outside.jpg',
      'out/a.jpg',
      '../a.jpg',
      'folder.jpg',
      'pipe.jpg',
      'gone.jpg',
    ];
    async function readable(followLinks) {
      const threads = new ReaderThreads({ path, followLinks }, scan.signal);
      const found = await Promise.all(keys.map((key) => threads.inspect(listed(key, picture.length))));
      return keys.filter((_, index) => found[index].media);
    }
    expect(await readable(false)).toEqual(keys.slice(0, 2));
    expect(await readable(true)).toEqual(keys.slice(0, 4));
  } finally {
    removeFolder(top);
  }
});

test('when the scan ends, files that wait are given up, and not taken for unreadable', async () => {
  const threads = new ReaderThreads({ path: packageFile('test/fixtures'), followLinks: false }, scan.signal);
  const sent = threads.inspect(listed('a.jpg'));
  await new Promise((resolve) => process.nextTick(resolve));
  const unsent = threads.inspect(listed('b.jpg'));
  scan.abort(new Error('ended'));
  const outcomes = await Promise.allSettled([sent, unsent, threads.inspect(listed('c.jpg'))]);
  expect(outcomes.map(({ reason }) => reason?.message)).toEqual(['ended', 'ended', 'ended']);
});
