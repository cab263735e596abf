import { jpeg, jpegs } from '../../support/pictures.js';
import { until } from '../../support/wait.js';

export default function scanning(gallery) {
  let cases = 0;

  /** A public album with a hidden photo and two open ones, in a folder of its own. Keys are relative to that. */
  async function begin() {
    const root = `scanning ${(cases += 1)}`;
    const { library, admin } = gallery();
    const at = (key) => `${root}/${key}`;
    const put = (files) =>
      library.put(Object.fromEntries(Object.entries(files).map(([key, bytes]) => [at(key), bytes])));
    const move = (from, to) => library.move(at(from), at(to));
    const hiddenBytes = await jpeg({ takenAt: `${1900 + cases}-03-04T05:06:07` });
    await put({ ...(await jpegs(['album/one.jpg', 'album/two.jpg'])), 'album/hidden.jpg': hiddenBytes });
    const scan = () => gallery().scan({ allowRemovals: true });
    const find = (folder, names) =>
      until(`${folder} to hold ${names}`, async () => {
        const found = await gallery().album(at(folder));
        return Object.keys(found.photos).sort().join() === names.toSorted().join() && found;
      });
    const publish = (id) => admin.api('PUT', `/albums/${id}/policy`, { public: true });
    await scan();
    const album = await find('album', ['hidden.jpg', 'one.jpg', 'two.jpg']);
    await admin.api('PUT', `/photos/${album.photos['hidden.jpg'].id}/policy`, {});
    await publish(album.id);

    /** Waits until an album holds these photos and a stranger sees just the open ones. */
    async function holds(folder, open, hidden) {
      const found = await find(folder, [...open, ...hidden]);
      await until(`a stranger to see ${open}`, async () => {
        const { body } = await gallery().stranger().call('GET', `/albums/${found.id}/photos`);
        return (
          (body.photos ?? [])
            .map(({ filename }) => filename)
            .sort()
            .join() === open.toSorted().join()
        );
      });
      for (const name of hidden)
        expect(await gallery().stranger().status(`/original/${found.photos[name].id}/`)).toBe(404);
      return found;
    }
    async function swap(one, other) {
      await move(one, 'swapping');
      await move(other, one);
      await move('swapping', other);
    }
    const remove = (key) => library.remove(at(key));
    return {
      at,
      put,
      move,
      swap,
      remove,
      scan,
      find,
      holds,
      publish,
      album,
      hiddenBytes,
      hiddenId: album.photos['hidden.jpg'].id,
    };
  }
  const OPEN = ['one.jpg', 'two.jpg'];

  test('a renamed folder keeps its id, policy and edits, and a renamed photo its id and policy', async () => {
    const { move, scan, holds, album, hiddenId } = await begin();
    await gallery().admin.api('PATCH', `/albums/${album.id}`, { name: 'Edited' });
    await move('album', 'deeper/renamed');
    await move('deeper/renamed/hidden.jpg', 'deeper/renamed/other.jpg');
    expect((await scan()).counts).toMatchObject({ albumsMoved: 1, photosMoved: 3, photosMissing: 0 });
    expect(await holds('deeper/renamed', OPEN, ['other.jpg'])).toMatchObject({
      id: album.id,
      name: 'Edited',
      photos: { 'other.jpg': { id: hiddenId } },
    });
  });

  test('two photos that swap names keep their own policies, and a replaced one its id', async () => {
    const { put, swap, scan, holds, album, hiddenId } = await begin();
    await swap('album/hidden.jpg', 'album/one.jpg');
    await put({ 'album/two.jpg': await jpeg({ width: 99 }) });
    await scan();
    expect((await holds('album', ['hidden.jpg', 'two.jpg'], ['one.jpg'])).photos).toMatchObject({
      'one.jpg': { id: hiddenId },
      'two.jpg': { id: album.photos['two.jpg'].id, width: 99 },
    });
  });

  test('a photo that goes in one scan and comes in another, in another album, keeps its id and policy', async () => {
    const { put, remove, scan, find, holds, publish, hiddenBytes, hiddenId } = await begin();
    await remove('album/hidden.jpg');
    await put(await jpegs(['second/open.jpg']));
    await scan();
    await publish((await find('second', ['open.jpg'])).id);
    await put({ 'second/back.jpg': hiddenBytes });
    await scan();
    expect((await holds('second', ['open.jpg'], ['back.jpg'])).photos['back.jpg'].id).toBe(hiddenId);
  });

  test('a copy starts with the policy of its original, in any album, and keeps it when that goes', async () => {
    const { put, remove, scan, find, holds, publish, hiddenBytes } = await begin();
    await put({
      'album/copy.jpg': hiddenBytes,
      'second/copy.jpg': hiddenBytes,
      'second/open.jpg': await jpeg(),
    });
    await scan();
    await publish((await find('second', ['copy.jpg', 'open.jpg'])).id);
    await remove('album/hidden.jpg');
    await scan();
    await holds('album', OPEN, ['copy.jpg']);
    await holds('second', ['open.jpg'], ['copy.jpg']);
  });

  test('a photo that is renamed by a copy, a scan and a delete has its old id again', async () => {
    const { put, remove, scan, holds, hiddenBytes, hiddenId } = await begin();
    await put({ 'album/renamed.jpg': hiddenBytes });
    await scan();
    await remove('album/hidden.jpg');
    expect((await scan()).counts).toMatchObject({ photosMoved: 1, photosMissing: 0 });
    expect((await holds('album', OPEN, ['renamed.jpg'])).photos['renamed.jpg'].id).toBe(hiddenId);
  });

  test('a hidden photo that is renamed and edited at once is known by its time, and stays hidden', async () => {
    const { put, remove, scan, holds, album, hiddenId } = await begin();
    await remove('album/hidden.jpg');
    await put({ 'album/edited.jpg': await jpeg({ takenAt: album.photos['hidden.jpg'].takenAt }) });
    await scan();
    expect((await holds('album', OPEN, ['edited.jpg'])).photos['edited.jpg']).toMatchObject({
      id: hiddenId,
      hidden: true,
    });
  });

  test('what may be a copy of a hidden photo waits for review, and the report says why', async () => {
    const { at, put, scan, holds } = await begin();
    await put({ 'album/hidden small.jpg': await jpeg({ width: 32 }) });
    expect((await scan()).problems).toContainEqual(
      expect.objectContaining({
        path: at('album/hidden small.jpg'),
        message: expect.stringMatching(/ambiguous/),
      }),
    );
    const { photos } = await holds('album', OPEN, ['hidden.jpg', 'hidden small.jpg']);
    expect(photos['hidden small.jpg'].waiting).toBe(true);
  });

  test('two folders that swap names keep their own policies', async () => {
    const { put, swap, scan, holds, album } = await begin();
    await put(await jpegs(['private/one.jpg']));
    await scan();
    await swap('album', 'private');
    await scan();
    expect((await holds('private', OPEN, ['hidden.jpg'])).id).toBe(album.id);
    await holds('album', [], ['one.jpg']);
  });

  test("a missing album's policy waits for its photos, and does not pass to a folder that takes its name", async () => {
    const { put, move, scan, holds, album } = await begin();
    await move('album', '.away');
    await scan();
    await until(
      'the album to go',
      async () => (await gallery().stranger().status(`/album/${album.id}/`)) === 404,
    );
    await put(await jpegs(['album/one.jpg']));
    await scan();
    await holds('album', [], ['one.jpg']);
    await move('.away', 'back');
    await scan();
    expect((await holds('back', OPEN, ['hidden.jpg'])).id).toBe(album.id);
  });
}
