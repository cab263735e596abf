// What visitors get of a tree of folders, in the API, in archives and on pages.
import { digest, digests, download, unzip } from '../support/downloads.js';
import { describeWith } from '../support/servers/describe-with.js';
import { debianProgram } from '../support/servers/programs.js';
import { startTreeGallery } from '../support/tree-gallery.js';

const DAYS = Array.from({ length: 22 }, (_, index) => `Wide/Day ${index + 1}`);
const KEYS = [
  'Holidays/home.jpg',
  'Holidays/2015 Spain/Day 1/a.jpg',
  'Holidays/2015 Spain/Day 1/hidden.jpg',
  'Holidays/2019 Spain/Day 1/b.jpg',
  'Holidays/Clinic/Scans/c.jpg',
  'Holidays/Clinic/Garden/d.jpg',
  'Holidays/Clinic/Outings/Zoo/e.jpg',
  'Holidays/Emptied/Diary/f.jpg',
  'Holidays/Parade/g.jpg',
  'Town/square.jpg',
  'Town/Fair/h.jpg',
  '2020/06/Picnic/i.jpg',
  'Wide/own.jpg',
  ...DAYS.map((day) => `${day}/j.jpg`),
];
const ANN = { users: ['ann'], download: true, location: 'files' };
const CLOSED_NAMES = /Clinic|Scans|Emptied|Diary/;

const cardsOf = (html) => Array.from(html.matchAll(/<h3[^>]*>(.*?)<\/h3>/g), ([, name]) => name);
const mainOf = (html) => /<main.*<\/main>/s.exec(html)[0];
const breadcrumbsOf = (html) =>
  Array.from(
    (/<nav class="breadcrumbs".*?<\/nav>/s.exec(html)?.[0] ?? '').matchAll(/<a[^>]*>(.*?)<\/a>/g),
    ([, name]) => name,
  );

describeWith([debianProgram('unzip')], 'a tree of folders', () => {
  let gallery, admin, ann, collections, albums, spain;
  const pageOf = (path) => `/collection/${collections[path]}/`;
  const albumPageOf = (path) => `/album/${albums[path]}/`;

  beforeAll(async () => {
    gallery = await startTreeGallery(KEYS);
    ({ admin, collections, albums } = gallery);
    ann = await gallery.signIn('ann');
    await gallery.shareCollection('Holidays', ANN);
    await gallery.shareCollection('Holidays/Clinic', {});
    await gallery.shareAlbum('Holidays/Clinic/Garden', ANN);
    await gallery.shareCollection('Holidays/Clinic/Outings', ANN);
    await gallery.shareAlbum('Holidays/Emptied/Diary', {});
    await gallery.shareAlbum('Holidays/Parade', { public: true, download: false });
    await gallery.shareCollection('Town', { public: true, download: false });
    spain = await gallery.album('Holidays/2015 Spain/Day 1');
    await admin.api('PUT', `/photos/${spain.photos['hidden.jpg'].id}/policy`, {});
  });
  afterAll(() => gallery?.stop());

  test('a viewer gets unbroken chains of known collections, counted by what they see, with no path', async () => {
    const answer = await ann.api('GET', '/collections');
    const pathOf = (id) => Object.keys(collections).find((path) => collections[path] === id) ?? null;
    const rows = answer.collections.map((each) => [
      pathOf(each.id),
      [pathOf(each.parentId), each.albumCount, each.photoCount],
    ]);
    expect(Object.fromEntries(rows)).toEqual({
      Holidays: [null, 4, 4],
      'Holidays/2015 Spain': ['Holidays', 1, 1],
      'Holidays/2019 Spain': ['Holidays', 1, 1],
      'Holidays/Clinic/Outings': [null, 1, 1],
      Town: [null, 2, 2],
    });
    expect(answer.total).toBe(5);
    expect(JSON.stringify(answer)).not.toMatch(/path|policy/);
    const collectionOf = async (path) => (await ann.api('GET', `/albums/${albums[path]}`)).collectionId;
    expect(await collectionOf('Holidays')).toBe(collections.Holidays);
    expect(await collectionOf('Holidays/Clinic/Garden')).toBeNull();
  });

  test.each(['Holidays/Clinic', 'Holidays/Emptied'])(
    '%s answers as a collection that never was',
    async (path) => {
      for (const route of [
        '/collection/ID/',
        '/collection/ID/download/',
        '/export/collection/ID/',
        '/api/v1/collections/ID',
      ]) {
        const [closed, unknown] = await Promise.all(
          [collections[path], 9999].map((id) => download(ann, route.replace('ID', id))),
        );
        expect([route, closed.status, String(closed.body)]).toEqual([route, 404, String(unknown.body)]);
      }
    },
  );

  test('no page names what is closed, and an album in a closed collection stands alone', async () => {
    const garden = await gallery.album('Holidays/Clinic/Garden');
    const alone = [`/album/${garden.id}/`, `/photo/${garden.photos['d.jpg'].id}/`];
    const lists = ['/', '/collections/', pageOf('Holidays'), pageOf('Holidays/Clinic/Outings'), '/feed/'];
    for (const path of [...alone, ...lists]) {
      expect([path, await ann.status(path)]).toEqual([path, 200]);
      expect(await ann.text(path)).not.toMatch(CLOSED_NAMES);
    }
    for (const path of alone) expect(mainOf(await ann.text(path))).not.toContain('/collection');
    expect(breadcrumbsOf(await ann.text(albumPageOf('Holidays/Clinic/Outings/Zoo')))).toEqual([
      'Collections',
      'Outings',
    ]);
    const stranger = gallery.stranger();
    for (const path of ['/', '/collections/', '/feed/', albumPageOf('Holidays/Parade')])
      expect(await stranger.text(path)).not.toContain('Holidays');
  });

  test('albums and photos have breadcrumbs, and cards a context that does not repeat their date', async () => {
    for (const path of [`/album/${spain.id}/`, `/photo/${spain.photos['a.jpg'].id}/`])
      expect(breadcrumbsOf(await ann.text(path))).toEqual(['Collections', 'Holidays', 'Spain']);
    expect(await ann.text('/')).toContain('>Holidays › Spain<');
    const cards = (await admin.text('/?q=picnic')).match(/<ul class="cards">.*?<\/ul>/s)[0];
    expect([cardsOf(cards), cards.includes('class="context"')]).toEqual([['Picnic'], false]);
  });

  test('a folder that is both is one page, and a viewer who has one of the two sees only that', async () => {
    const [asAlbum, asCollection] = [
      await ann.text(albumPageOf('Holidays')),
      await ann.text(pageOf('Holidays')),
    ];
    expect(mainOf(asAlbum)).toBe(mainOf(asCollection));
    expect(asAlbum).toContain('home.jpg');
    expect(cardsOf(asAlbum)).toEqual(['Spain', 'Spain']);

    const [bob, cy] = [await gallery.signIn('bob'), await gallery.signIn('cy')];
    await gallery.shareAlbum('Wide', { users: ['bob'] });
    await gallery.shareCollection('Wide', { users: ['cy'] });
    const bobs = mainOf(await bob.text(albumPageOf('Wide')));
    expect([bobs.includes('own.jpg'), bobs.includes('/collection'), cardsOf(bobs)]).toEqual([
      true,
      false,
      [],
    ]);
    const cys = mainOf(await cy.text(pageOf('Wide')));
    expect([cys.includes('own.jpg'), cardsOf(cys).length]).toEqual([false, 20]);
    expect([await bob.status(pageOf('Wide')), await cy.status(albumPageOf('Wide'))]).toEqual([404, 404]);
  });

  test('the pages of a wide collection hold each album once', async () => {
    const first = await admin.text(pageOf('Wide'));
    const second = await admin.text(/rel="next" href="(.*?)"/.exec(first)[1]);
    expect([...cardsOf(first), ...cardsOf(second)].sort()).toEqual(DAYS.map((day) => day.slice(5)).sort());
    expect(await admin.status(`${pageOf('Wide')}?albums=3`)).toBe(404);
  });

  test('lists leave out what is only public until the viewer asks for it', async () => {
    const again = await gallery.signIn('ann');
    const cards = async (path) => cardsOf(await again.text(path)).sort();
    expect(await cards('/collections/')).toEqual(['Holidays', 'Outings']);
    expect(await cards(pageOf('Town'))).toEqual(['Fair']);
    expect(await again.text(pageOf('Holidays'))).toContain(`href="${pageOf('Holidays')}?show_public"`);
    expect(await cards(`${pageOf('Holidays')}?show_public`)).toEqual(['Parade', 'Spain', 'Spain']);
    expect(await cards('/collections/')).toEqual(['Holidays', 'Outings', 'Town']);
  });

  test('an edit shows at once, and a cover that the viewer may not see there falls back', async () => {
    const id = collections['Holidays/2015 Spain'];
    const coverFor = async (visitor) => (await visitor.api('GET', `/collections/${id}`)).coverPhotoId;
    const hiddenId = spain.photos['hidden.jpg'].id;
    await ann.text(pageOf('Holidays/2015 Spain'));
    await admin.api('PATCH', `/collections/${id}`, { description: '<b>Sun</b>', coverPhotoId: hiddenId });
    expect(await ann.text(pageOf('Holidays/2015 Spain'))).toContain('&lt;b>Sun&lt;/b>');
    expect([await coverFor(admin), await coverFor(ann)]).toEqual([hiddenId, null]);
    const page = await ann.text(pageOf('Holidays'));
    expect(page).toContain(`/${spain.photos['a.jpg'].id}/?v=`);
    expect(page).not.toContain(`/${hiddenId}/?v=`);
  });

  test('a collection is one archive of what the viewer may download, in folders, and it resumes', async () => {
    const path = `/export/collection/${collections.Holidays}/`;
    const whole = await download(ann, path);
    const expected = ['home.jpg', '2015 Spain/Day 1/a.jpg', '2019 Spain/Day 1/b.jpg'];
    expect(digests(unzip(whole.body))).toEqual(
      Object.fromEntries(expected.map((name) => [name, digest(gallery.files[`Holidays/${name}`])])),
    );
    expect(whole.headers['content-disposition']).toContain('Holidays.zip');
    await gallery.emptyCache();
    const rest = await download(ann, path, { range: 'bytes=1500-', 'if-range': whole.headers.etag });
    expect([rest.status, digest(rest.body)]).toEqual([206, digest(whole.body.subarray(1500))]);
    expect(await ann.text(`${pageOf('Holidays')}download/`)).toContain('3 photos at full size');

    expect(await ann.text(pageOf('Town'))).not.toContain('/export/');
    expect(await ann.status(`/export/collection/${collections.Town}/`)).toBe(404);
  });

  test.each([
    ['one collection opens on it', ['Holidays/2019 Spain'], true],
    ['two opens on the index', ['Holidays/2019 Spain', 'Town'], false],
    ['one in which it opens nothing opens on the index', ['Holidays/Emptied'], false],
  ])('a share link for %s', async (_what, paths, opensOnIt) => {
    const { url } = await admin.api('POST', '/shares', {
      collections: paths.map((path) => collections[path]),
    });
    const guest = gallery.stranger();
    const location = (await guest.post(url)).headers.get('location');
    expect(location).toBe(opensOnIt ? pageOf(paths[0]) : '/');
    expect(await guest.status(location)).toBe(200);
    expect(await guest.text(location)).not.toContain('Holidays');
  });
});
