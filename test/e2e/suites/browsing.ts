import { jpeg, jpegs } from '../../support/pictures.js';
import { until } from '../../support/wait.js';

const idsIn = (html, kind) =>
  Array.from(html.matchAll(new RegExp(`href="[^"]*/${kind}/(\\d+)/"`, 'g')), ([, id]) => Number(id));
const shownIn = (html) => [
  ...new Set(Array.from(html.matchAll(/\/resized\/\w+\/(\d+)\//g), ([, id]) => Number(id))),
];

const MARKUP = `<img src=x onerror="a('b')"> & co`;
const ESCAPED = `&lt;img src=x onerror=&quot;a('b')&quot;> &amp; co`;
const FOLDERS = {
  shared: 'browsing/1961-06-01 Été à Nîmes',
  open: 'browsing/1961-07-01 Open quayside',
  closed: 'browsing/1962-01-01 Closed quayside',
  odd: `browsing/1960-03-01 ${MARKUP}`,
};
const MANY = Array.from({ length: 22 }, (_, n) => `browsing/1950-01-${String(n + 1).padStart(2, '0')} Day`);

export default function browsing(gallery) {
  let shared, open, closed, odd, many, relative, newcomer, collector, stranger;
  const photo = (album, name) => album.photos[`${name}.jpg`].id;

  beforeAll(async () => {
    const { admin, library } = gallery();
    await library.put({
      ...(await jpegs([2, 10].map((n) => `${FOLDERS.shared}/${n}.jpg`))),
      [`${FOLDERS.shared}/dated.jpg`]: await jpeg({
        takenAt: '1961-06-01T23:30:00',
        caption: 'Zeppelin aloft',
      }),
      [`${FOLDERS.shared}/1.jpg`]: await jpeg({ caption: 'Zeppelin secret' }),
      ...(await jpegs(['a', 'b'].map((name) => `${FOLDERS.open}/${name}.jpg`))),
      ...(await jpegs(
        ['a', 'b', 'c'].map((name) => `${FOLDERS.closed}/${name}.jpg`),
        { caption: 'Zeppelin moored' },
      )),
      [`${FOLDERS.odd}/${MARKUP}.jpg`]: await jpeg({ caption: MARKUP }),
      ...(await jpegs(MANY.map((folder) => `${folder}/a.jpg`))),
    });
    await gallery().scan();
    [shared, open, closed, odd, ...many] = await Promise.all(
      [...Object.values(FOLDERS), ...MANY].map((path) => until(path, () => gallery().album(path))),
    );
    relative = await gallery().signIn('browsing-relative');
    newcomer = await gallery().signIn('browsing-newcomer');
    collector = await gallery().signIn('browsing-collector');
    stranger = gallery().stranger();
    for (const { id } of many)
      await admin.api('PUT', `/albums/${id}/policy`, { users: ['browsing-collector'] });
    await admin.api('PUT', `/photos/${photo(shared, 1)}/policy`, {});
    await admin.api('PUT', `/photos/${photo(open, 'a')}/policy`, { users: ['browsing-relative'] });
    await admin.api('PUT', `/photos/${photo(closed, 'b')}/policy`, { public: true });
    await admin.api('PUT', `/albums/${shared.id}/policy`, { users: ['browsing-relative'] });
    await admin.api('PUT', `/albums/${open.id}/policy`, { public: true, download: false });
    await admin.api('PUT', `/albums/${odd.id}/policy`, { public: true });
    await until('every gateway to follow', async () => {
      const statuses = await Promise.all(
        Array.from({ length: 6 }, () => stranger.status(`/album/${odd.id}/`)),
      );
      return statuses.every((status) => status === 200);
    });
  });

  test('albums are listed newest first, 20 to a page', async () => {
    const newestFirst = many.map(({ id }) => id).reverse();
    for (const path of ['/', '/year/1950/']) {
      expect(idsIn(await collector.text(path), 'album')).toEqual(newestFirst.slice(0, 20));
      expect(idsIn(await collector.text(`${path}?page=2`), 'album')).toEqual(newestFirst.slice(20));
    }
    expect(idsIn(await collector.text('/?page=last'), 'album')).toEqual(newestFirst.slice(20));
    expect((await collector.request('/latest/')).headers.get('location')).toMatch(
      `/album/${newestFirst[0]}/`,
    );
  });

  test.each([
    '?page=3',
    '?page=0',
    '?page=1.5',
    '?page=%ff',
    'year/1962/',
    'year/x/',
    'album/0/',
    'photo/1e1/',
  ])('/%s is not found', async (path) => expect(await collector.status(`/${path}`)).toBe(404));

  test('public albums join the lists of someone signed in when asked for, and that is remembered', async () => {
    const listed = async (path) => idsIn(await relative.text(path), 'album');
    expect(await listed('/')).toEqual([shared.id]);
    expect(await listed(`/album/${open.id}/`)).toEqual([shared.id]);
    expect(await listed('/year/1961/?show_public')).toEqual([open.id, shared.id]);
    expect(await listed('/year/1961/')).toEqual([open.id, shared.id]);
    expect(await listed('/?hide_public')).toEqual([shared.id]);
    expect(await listed('/year/1961/')).toEqual([shared.id]);
  });

  test('someone with nothing shared is led on to the public albums', async () => {
    const html = await newcomer.text('/');
    expect(idsIn(html, 'album')).toEqual([]);
    expect(html).toMatch(/Nothing has been shared with you yet.*href="[^"]*\?show_public"/);
  });

  test('a hidden photo is in no count, preview, grid or neighbour link, even as the cover', async () => {
    await gallery().admin.api('PATCH', `/albums/${shared.id}`, { coverPhotoId: photo(shared, 1) });
    const visible = [2, 10, 'dated'].map((name) => photo(shared, name));
    const index = await relative.text('/');
    expect(shownIn(index)).toEqual(visible);
    expect(index).toContain('3 photos');
    expect(idsIn(await relative.text(`/album/${shared.id}/`), 'photo')).toEqual(visible);
    expect(idsIn(await relative.text(`/photo/${visible[0]}/`), 'photo')).toEqual([visible[1]]);
  });

  test('what is hidden answers exactly as what does not exist, with a way to sign in', async () => {
    const paths = [
      `/album/${closed.id}/`,
      `/album/${closed.id}/download/`,
      `/album/${closed.id}/select/`,
      `/album/${closed.id}/?page=9`,
      `/photo/${photo(shared, 1)}/`,
      '/year/1962/',
      '/photo/4000000000/',
    ];
    for (const visitor of [stranger, relative]) {
      const absent = await visitor.text('/album/4000000000/');
      expect(absent).toContain('/auth/login');
      for (const path of paths) {
        const response = await visitor.request(path);
        expect([path, response.status, await response.text()]).toEqual([path, 404, absent]);
      }
    }
  });

  test('a photo that is visible outside its album tells nothing of the album', async () => {
    const html = await stranger.text(`/photo/${photo(closed, 'b')}/`);
    expect(shownIn(html)).toEqual([photo(closed, 'b')]);
    expect(html).not.toMatch(/Closed quayside|1962|\/album\/|rel="(prev|next)"|og:/);
    expect(html).toContain('data-total="1"');
  });

  test('search ignores case and accents, and finds only what the viewer may see', async () => {
    expect(idsIn(await relative.text('/?q=NIMES+ete'), 'album')).toEqual([shared.id]);
    expect(idsIn(await relative.text('/?q=zéppelin'), 'photo')).toEqual([photo(shared, 'dated')]);
    expect(idsIn(await stranger.text('/?q=quayside'), 'album')).toEqual([open.id]);
    expect(await stranger.text('/?q=zeppelin')).toContain('Nothing found');
    expect(await stranger.status(`/?q=${'a'.repeat(201)}`)).toBe(400);
  });

  test('the feed and link previews hold only what the public sees', async () => {
    const feed = await relative.text('/feed/');
    expect(feed).toContain('<title>Open quayside</title>');
    expect(feed).not.toMatch(/Nîmes|Closed quayside/);
    expect(shownIn(feed)).not.toContain(photo(open, 'a'));

    const publicPage = await stranger.text(`/album/${open.id}/`);
    expect(publicPage).toMatch(new RegExp(`og:image" content="http[^"]*/standard/${photo(open, 'b')}/`));
    expect(publicPage).not.toContain('noindex');
    const response = await relative.request(`/album/${shared.id}/`);
    expect(response.headers.get('cache-control')).toBe('private, no-store');
    expect((await response.text()).match(/noindex|og:|browsing\//g)).toEqual(['noindex']);
  });

  test('downloads are offered, with their size, only to those who may download', async () => {
    expect(await relative.text(`/album/${shared.id}/`)).toMatch(/\/export\/\d+\/".*?Download.*?[\d.]+ kB/);
    for (const path of [`/album/${open.id}/`, `/photo/${photo(open, 'b')}/`]) {
      expect(await stranger.text(path)).not.toMatch(/\/export\/|\/original\/|\/select\//);
    }
    expect(await stranger.status(`/album/${open.id}/select/`)).toBe(403);
  });

  test('markup in names, captions and searches stays text', async () => {
    const id = photo(odd, MARKUP);
    for (const path of [
      '/year/1960/',
      `/album/${odd.id}/`,
      `/photo/${id}/`,
      `/?q=${encodeURIComponent(MARKUP)}`,
      '/feed/',
    ]) {
      const html = await stranger.text(path);
      expect(html).toContain(ESCAPED);
      expect(html).not.toContain('<img src=x');
    }
  });

  test("pages follow the browser's language, and are compressed when it allows", async () => {
    const path = `/photo/${photo(shared, 'dated')}/`;
    const get = (language, encoding) =>
      relative.request(path, { headers: { 'accept-language': language, 'accept-encoding': encoding } });
    const french = await get('fr-FR', 'gzip');
    expect(french.headers.get('content-encoding')).toBe('gzip');
    expect(await french.text()).toMatch(/<html lang="fr">.*1 juin 1961 à 23:30.*Télécharger/);
    const english = await get('en-GB', 'identity');
    expect(english.headers.get('content-encoding')).toBeNull();
    expect(await english.text()).toContain('1 June 1961 at 23:30');
  });

  test('lists, pages, link previews and the feed show what is known of a date, and a span', async () => {
    const { admin, library } = gallery();
    const dates = {
      'browsing/1931 Attic': /[">;]1931 · 1 photo/,
      'browsing/Harbour, June 1932': /[">;]June 1932 · 1 photo/,
      'browsing/1933-06-05..09 Alps': /[">;]June 5\s?–\s?9, 1933 · 1 photo/,
    };
    await library.put(await jpegs(Object.keys(dates).map((folder) => `${folder}/a.jpg`)));
    await gallery().scan();
    for (const [path, date] of Object.entries(dates)) {
      const album = await until(path, () => gallery().album(path));
      await admin.api('PUT', `/albums/${album.id}/policy`, { public: true });
      for (const page of [`/year/${/\d{4}/.exec(path)[0]}/`, `/album/${album.id}/`, '/feed/'])
        await until(`${date} on ${page}`, async () => date.test(await stranger.text(page)));
      await until(`the link preview of ${path}`, async () => {
        const html = await stranger.text(`/photo/${photo(album, 'a')}/`);
        return date.test(`${/og:description" content="[^"]*/.exec(html)?.[0]} · 1 photo`);
      });
      await admin.api('DELETE', `/albums/${album.id}/policy`);
    }
  });

  test('a page that was just served follows a change of policy, and marks the album as new', async () => {
    const { admin } = gallery();
    expect(await relative.text('/')).not.toContain('class="new"');
    await admin.api('PUT', `/albums/${closed.id}/policy`, { users: ['browsing-relative'] });
    await until('the album to be marked', async () =>
      /Closed quayside<\/h3><span class="new">/.test(await relative.text('/')),
    );
    await admin.api('DELETE', `/albums/${closed.id}/policy`);
    await until('the album to go', async () => !(await relative.text('/')).includes('Closed quayside'));
  });
}
