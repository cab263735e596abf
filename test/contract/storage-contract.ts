import { randomBytes, randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';

const JPEG = { contentType: 'image/jpeg' };
const MIB = 1024 * 1024;

const ODD_KEYS = [
  'a b/c d.jpg',
  'a/plus+sign.jpg',
  'a/100%.jpg',
  'a/%41%2F.jpg',
  'a/#1?x=y&z.jpg',
  `a/it's (a) "b" <c>;,=@$!*~.jpg`,
  'Отпуск/写真 🙂.jpg',
  'cafe\u0301/decomposed.jpg',
  'caf\u00e9/composed.jpg',
  ' spaces /both ends .jpg',
];

export async function listAll(storage, options) {
  const all = { objects: [], unreadable: [], skipped: [] };
  for await (const part of storage.list(options)) for (const name in all) all[name].push(...part[name]);
  return { ...all, keys: all.objects.map(({ key }) => key).sort() };
}

export async function bytesAt(place) {
  return place.kind === 'file' ? readFileSync(place.path) : buffer((await fetch(place.url)).body);
}

/** `open(name)` gives `{ photos, cache, library }`: empty storages, and the owner's side of the photos. */
export function storageContract(open) {
  let photos, cache, library;
  beforeEach(async () => ({ photos, cache, library } = await open(randomUUID())));

  test('an empty storage is usable and lists nothing', async () => {
    await photos.check();
    await cache.check();
    expect((await listAll(photos)).keys).toEqual([]);
  });

  test('odd keys are listed, read and located exactly', async () => {
    await library.put(Object.fromEntries(ODD_KEYS.map((key) => [key, key])));
    const { keys, objects } = await listAll(photos);
    expect(keys).toEqual(ODD_KEYS.toSorted());
    for (const listed of objects) {
      const { key } = listed;
      expect(listed.size).toBe(Buffer.byteLength(key));
      expect(await photos.stat(key)).toEqual(listed);
      expect(String(await buffer(await photos.read(key)))).toBe(key);
      expect(String(await bytesAt(await photos.locate(key)))).toBe(key);
      await cache.write(key, Buffer.from(key), JPEG);
    }
    expect((await listAll(cache)).keys).toEqual(keys);
    await cache.remove([...keys, 'never/there.jpg']);
    expect((await listAll(cache)).keys).toEqual([]);
  });

  test('a listing of over 1,000 keys is whole', async () => {
    const keys = Array.from({ length: 1100 }, (_, n) => `a+b %${n % 3}/#${n}.jpg`);
    await library.put(Object.fromEntries(keys.map((key) => [key, 'x'])));
    expect((await listAll(photos)).keys).toEqual(keys.sort());
  });

  test('a listing takes a prefix, names to leave out, and a signal', async () => {
    await library.put({ 'a/1.jpg': '1', 'a/@eaDir/2.jpg': '2', 'a/.3.jpg': '3', 'ab/4.jpg': '4' });
    const exclude = (name) => /^[.@]/.test(name);
    expect((await listAll(photos, { exclude })).keys).toEqual(['a/1.jpg', 'ab/4.jpg']);
    expect((await listAll(photos, { exclude, prefix: 'a/' })).keys).toEqual(['a/1.jpg']);
    expect((await listAll(photos, { prefix: 'none/' })).keys).toEqual([]);
    await expect(listAll(photos, { signal: AbortSignal.abort() })).rejects.toMatchObject({
      name: 'AbortError',
    });
  });

  test('the version changes with the content and survives a rename', async () => {
    await library.put({ 'a.jpg': 'first' });
    const lasting = async (key) => (await photos.stat(key)).version.split(' ')[0];
    const version = await lasting('a.jpg');
    await library.move('a.jpg', 'b.jpg');
    expect(await lasting('b.jpg')).toBe(version);
    await library.put({ 'b.jpg': 'second' });
    expect(await lasting('b.jpg')).not.toBe(version);
  });

  test('ranges include both ends, and stop where the object does', async () => {
    await library.put({ 'ten.jpg': '0123456789', 'empty.jpg': '' });
    const read = async (key, range) => String(await buffer(await photos.read(key, range)));
    expect(await read('ten.jpg', { start: 0, end: 0 })).toBe('0');
    expect(await read('ten.jpg', { start: 2, end: 4 })).toBe('234');
    expect(await read('ten.jpg', { start: 8, end: 99 })).toBe('89');
    expect(await read('ten.jpg', { start: 10, end: 99 })).toBe('');
    expect(await read('empty.jpg')).toBe('');
    const bytes = async (...args) => String(await photos.readBytes(...args));
    expect(await bytes('ten.jpg', 7, 100)).toBe('789');
    expect(await bytes('ten.jpg', 3, 0)).toBe('');
    expect(await bytes('ten.jpg', 50, 5)).toBe('');
    expect(await bytes('empty.jpg', 0, 5)).toBe('');
  });

  test.each(['gone.jpg', 'folder', 'folder/a.jpg/b.jpg', 'long/'.repeat(2000) + 'a.jpg'])(
    'what is no object is not found (%#)',
    async (key) => {
      await library.put({ 'folder/a.jpg': 'x' });
      expect(await photos.stat(key)).toBeUndefined();
      await expect(photos.read(key)).rejects.toMatchObject({ kind: 'not-found' });
      await expect(photos.readBytes(key, 0, 1)).rejects.toMatchObject({ kind: 'not-found' });
    },
  );

  test.each(['../a.jpg', 'a/../../b.jpg', '/a.jpg', 'a//b.jpg', './a.jpg', '', 'a\0.jpg', '\ud800.jpg'])(
    'the key %j is refused',
    async (key) => {
      const calls = [
        () => photos.stat(key),
        () => photos.read(key),
        () => photos.readBytes(key, 0, 1),
        () => photos.locate(key),
        () => listAll(photos, { prefix: `${key}/` }),
        () => cache.write(key, Buffer.from('x'), JPEG),
        () => cache.remove([key]),
      ];
      for (const call of calls) await expect(call()).rejects.toMatchObject({ kind: 'invalid' });
    },
  );

  test.each([0, 8 * MIB, 17 * MIB + 1])('a stream of %i bytes is written whole', async (size) => {
    const bytes = randomBytes(size);
    await cache.write('export/a.zip', Readable.from([bytes.subarray(0, 5), bytes.subarray(5)]), JPEG);
    expect((await buffer(await cache.read('export/a.zip'))).equals(bytes)).toBe(true);
    expect((await listAll(cache)).objects).toEqual([await cache.stat('export/a.zip')]);
  });

  test.each([10, 9 * MIB])('a write that fails after %i bytes leaves the old object', async (size) => {
    await cache.write('a.zip', Buffer.from('old'), JPEG);
    async function* failing() {
      yield Buffer.alloc(size);
      expect(String(await cache.readBytes('a.zip', 0, 9))).toBe('old');
      throw new Error('the source broke');
    }
    await expect(cache.write('a.zip', Readable.from(failing()), JPEG)).rejects.toMatchObject({
      cause: { message: 'the source broke' },
    });
    const short = Readable.from([Buffer.alloc(size)]);
    await expect(cache.write('a.zip', short, { ...JPEG, size: size + 1 })).rejects.toThrow('should have');
    expect((await listAll(cache)).objects).toMatchObject([{ key: 'a.zip', size: 3 }]);
  });

  test('of two writes of one key at once, one wins whole', async () => {
    const contents = [Buffer.alloc(9 * MIB, 1), Buffer.alloc(9 * MIB, 2)];
    await Promise.all(contents.map((bytes) => cache.write('a.zip', Readable.from([bytes]), JPEG)));
    const stored = await buffer(await cache.read('a.zip'));
    expect(contents.some((bytes) => bytes.equals(stored))).toBe(true);
  });
}
