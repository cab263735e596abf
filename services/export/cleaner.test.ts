import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { unzip } from '../../test/support/downloads.js';
import { folderLibrary, removeFolder, temporaryFolder } from '../../test/support/files.js';
import { jpeg } from '../../test/support/pictures.js';
import { log } from '../../test/support/services.js';
import { until } from '../../test/support/wait.js';
import { createFolderStorage } from '../platform/storage/folder.js';
import { archiveBytes } from './archive-bytes.js';
import { Cleaner } from './cleaner.js';
import { layOutWithout } from './prepare.js';

let root, photos, cache, items;
beforeAll(async () => {
  root = temporaryFolder();
  const unended = async () => Buffer.concat([(await jpeg()).subarray(0, -2), Buffer.from('Zermatt')]);
  const files = { 'a.jpg': await jpeg(), 'b.jpg': await unended(), 'c.jpg': await unended() };
  await folderLibrary(join(root, 'photos')).put(files);
  photos = createFolderStorage(join(root, 'photos'), { role: 'photo' });
  cache = createFolderStorage(join(root, 'cache'), { role: 'cache' });
  const itemOf = async (key, photoId) => {
    const { size, modifiedAt, version } = await photos.stat(key);
    const original = {
      key,
      size,
      modifiedAt,
      storageVersion: version,
      contentVersion: String(photoId).repeat(32),
    };
    return { photoId, filename: key, contentType: 'image/jpeg', takenAt: '', original, form: 'cleaned' };
  };
  items = await Promise.all(Object.keys(files).map(itemOf));
});
afterAll(() => removeFolder(root));

function bytesOf(archive) {
  const sources = { photos, cache, cleaner: new Cleaner(photos, cache, log), log };
  return archiveBytes(
    sources,
    archive,
    { start: 0, end: archive.layout.size - 1 },
    new AbortController().signal,
  );
}

test('a file that turns out not to be cleanable ends the download, and every replica learns of all such', async () => {
  const known = async () =>
    (await new Cleaner(photos, cache, log).knownUncleanable(items)).map(({ filename }) => filename);
  expect(await known()).toEqual([]);
  const sent = [];
  const send = async () => {
    for await (const chunk of bytesOf(layOutWithout(new Set(), items))) sent.push(chunk);
  };
  await expect(send()).rejects.toThrow('b.jpg cannot be put in an archive');
  expect(Buffer.concat(sent).includes('Zermatt')).toBe(false);
  await until('both to be noted', async () => (await known()).length === 2);
  expect(await known()).toEqual(['b.jpg', 'c.jpg']);
});

test('a file with no substitute is left out and named', async () => {
  const none = new Map([1, 2].map((photoId) => [photoId, { photoId, key: '' }]));
  const files = unzip(await buffer(bytesOf(layOutWithout(new Set(), items, none))));
  expect(Object.keys(files).sort()).toEqual(['Missing files.txt', 'a.jpg']);
  expect(String(files['Missing files.txt'])).toMatch(/nor converted\.\s+b\.jpg\s+c\.jpg\s+$/);
});

test("a substitute must be a rendition of the photo's own content", () => {
  const other = new Map([[1, { key: `renditions/22/${'2'.repeat(32)}-h264.mp4`, size: 1, version: '1' }]]);
  expect(() => layOutWithout(new Set(), items, other)).toThrow('is no rendition of photo 1');
});
