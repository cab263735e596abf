import { parse } from 'content-disposition';
import { download, unzip } from '../../support/downloads.js';
import { jpeg, jpegs } from '../../support/pictures.js';
import { until } from '../../support/wait.js';

const MARKUP = `"'><img src=x>]]>&amp;`;
const OPERATORS = '{"$ne": 1} .* [( %_ $1';
const NAME = `${MARKUP} ${OPERATORS}`;
const FOLDER = `text/1950-01-01 ${NAME}`;
const FILE = `-f ${NAME}.jpg`;

/** What people write stays text, wherever it goes. */
export default function text(gallery) {
  let album, photoId, owner, share;
  const path = encodeURIComponent(NAME);

  beforeAll(async () => {
    const { admin, library } = gallery();
    await library.put({
      [`${FOLDER}/${FILE}`]: await jpeg({ caption: `${NAME}\nsecond line` }),
      [`${FOLDER}/${NAME}.txt`]: 'no photo',
      ...(await jpegs(['text/plain/a.jpg'], { caption: 'an ordinary caption' })),
    });
    await gallery().scan();
    album = await until('the album', () => gallery().album(FOLDER));
    photoId = album.photos[FILE].id;
    await admin.api('PUT', `/groups/${path}`, { permissions: ['admin'] });
    owner = await gallery().signIn(NAME, { groups: [NAME] });
    await owner.api('PUT', `/albums/${album.id}/policy`, { public: true, users: [NAME], groups: [NAME] });
    await owner.api('PATCH', `/albums/${album.id}`, { category: NAME, description: `${NAME}\r\n` });
    share = await owner.api('POST', '/shares', { albums: [album.id], label: NAME });
  });
  afterAll(async () => {
    await gallery().admin.api('DELETE', `/albums/${album.id}/policy`);
    await gallery().library.remove(`${FOLDER}/${NAME}.txt`);
  });

  test('in every page that shows it', async () => {
    const [scan] = (await owner.api('GET', '/scans')).scans;
    const lists = ['albums', 'photos', 'users', 'groups', 'shares'];
    for (const page of [
      ...['/year/1950/', `/album/${album.id}/select/`, `/photo/${photoId}/`, '/feed/', `/?q=${path}`],
      ...lists.map((list) => `/admin/${list}/?q=${path}`),
      ...[`/admin/albums/${album.id}/`, `/admin/albums/${album.id}/edit`, `/admin/photos/${photoId}/`],
      ...[`/admin/users/${path}/`, `/admin/groups/${path}/`, `/admin/scans/${scan.id}/`, '/admin/history/'],
    ]) {
      const html = await until(page, async () => (await owner.text(page)).match(/^.*&lt;img src=x.*$/s)?.[0]);
      expect([page, html.includes('<img src=x')]).toEqual([page, false]);
    }
  });

  test('in the database', async () => {
    expect(await owner.api('GET', `/users/${path}`)).toMatchObject({ name: NAME, groups: [NAME] });
    expect(await owner.api('GET', `/albums/${album.id}`)).toMatchObject({
      name: NAME,
      category: NAME,
    });
    expect((await owner.api('GET', `/shares?album=${album.id}`)).shares).toMatchObject([
      { id: share.id, label: NAME },
    ]);

    const found = async (q) =>
      (await owner.api('GET', `/photos?${new URLSearchParams({ q })}`)).photos.map(({ id }) => id);
    for (const q of ['.* second', '[( second', '{"$ne": second', '%_ second'])
      expect(await found(q)).toEqual([photoId]);
    for (const q of ['ordin.ry', 'ordin_ry', 'ordi%ry', '^an', "' OR 1=1 --", '\\'])
      expect(await found(q)).toEqual([]);
    expect((await owner.call('PUT', `/albums/${album.id}/policy`, { users: [{ $ne: '' }] })).status).toBe(
      400,
    );
  });

  test('in headers and in archives', async () => {
    await owner.api('PATCH', `/albums/${album.id}`, { name: `../a\r\nX-Injected: ${MARKUP}` });
    const archive = await download(owner, `/export/${album.id}/`);
    const original = await download(owner, `/original/${photoId}/?download`);
    const nameIn = ({ headers }) => parse(headers['content-disposition']).parameters.filename;
    expect(nameIn(original)).toBe(FILE);
    expect(nameIn(archive)).not.toMatch(/[\r\n/]/);
    expect(archive.headers).not.toHaveProperty('x-injected');
    expect(Object.keys(unzip(archive.body))).toEqual([FILE.replace(/["<>:*]/g, '_')]);
  });
}
