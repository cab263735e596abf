import { phonePhoto, POSITIONS } from '../support/located-photos.js';
import { jpegs } from '../support/pictures.js';
import { startStandalone } from '../support/standalone.js';
import { until } from '../support/wait.js';

const { lyon, annecy, kyoto, lima } = POSITIONS;
const FRANCE = 'Trips/2019-06-01 France';
const JAPAN = 'Trips/2018-04-02 Japan';
const PUBLIC = '2017-01-05 Fair';
const SECRET = '2016-03-01 Secret';
const MANY = '2015-08-09 Many';
const TILES = 'https://tiles.example';
const DAY_MS = 86_400_000;
const ODD = '"><img src=x> & Zoë';

/** These two zones never have the same date. A signal moves the gallery from one to the other. */
const CHANGING_DATE = {
  TZ: 'Etc/GMT+12',
  NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(
    "process.on('SIGWINCH', () => (process.env.TZ = 'Etc/GMT-14'))",
  )}`,
};

const all = (html, pattern) => Array.from(html.matchAll(pattern), ([, found]) => found);
const idsOn = (html) => all(html, /class="tile[^"]*" href="\/photo\/(\d+)\//g).map(Number);
const daysOn = (html) => all(html, /data-label="([^"]+)"><h2>/g);
const linkOf = (html, rel) =>
  new RegExp(`rel="${rel}" href="([^"]+)"`).exec(html)?.[1].replaceAll('&amp;', '&');
const linkNamed = (html, name) => new RegExp(`href="([^"]+)">(<img[^>]*>)?<span><bdi>${name}<`).exec(html)[1];
const json = async (visitor, path) => JSON.parse(await visitor.text(path));

let gallery, aunt, france, japan, fair, secret, many, trips;
const ids = (album, ...names) => names.map((name) => album.photos[name].id);

beforeAll(async () => {
  const files = {
    [`${FRANCE}/lyon.jpg`]: await phonePhoto({
      takenAt: '2019-06-01T10:00:00',
      at: lyon,
      people: ['Odile Marchand', ODD.replace('&', '&amp;').replace('<', '&lt;')],
      camera: 'Leica M10',
    }),
    [`${FRANCE}/annecy.jpg`]: await phonePhoto({
      takenAt: '2019-06-02T10:00:00',
      at: annecy,
      keywords: ['Lake'],
    }),
    [`${FRANCE}/hidden.jpg`]: await phonePhoto({
      takenAt: '2019-07-03T10:00:00',
      at: lima,
      people: ['Oscar'],
    }),
    [`${FRANCE}/print.jpg`]: await phonePhoto({ takenAt: '1978:00:00' }),
    [`${FRANCE}/undated.jpg`]: await phonePhoto(),
    [`${JAPAN}/kyoto.jpg`]: await phonePhoto({ takenAt: '2018-04-02T10:00:00', at: kyoto }),
    [`${PUBLIC}/fair.jpg`]: await phonePhoto({
      takenAt: '2017-01-05T10:00:00',
      at: lima,
      keywords: ['Llama'],
    }),
    [`${SECRET}/single.jpg`]: await phonePhoto({ takenAt: '2016-03-01T10:00:00' }),
    ...(await jpegs(
      Array.from({ length: 201 }, (_, n) => `${MANY}/${n}.jpg`),
      { takenAt: '2015-08-09T10:00:00' },
    )),
  };
  for (const days of [-1, 0, 1, 2]) {
    const takenAt = `2000${new Date(Date.now() + days * DAY_MS).toISOString().slice(4, 19)}`;
    files[`2000-01-01 Earlier/${days + 1}.jpg`] = await phonePhoto({ takenAt });
  }
  gallery = await startStandalone({
    files,
    env: {
      ...CHANGING_DATE,
      GALLERY_MAP_TILES: `${TILES}/{z}/{x}/{y}.png`,
      GALLERY_MAP_ATTRIBUTION: '© <Tiles>',
    },
  });
  await gallery.scan();
  aunt = await gallery.signIn('aunt');
  [france, japan, fair, secret, many] = await Promise.all(
    [FRANCE, JAPAN, PUBLIC, SECRET, MANY].map(gallery.album),
  );
  [trips] = (await gallery.admin.api('GET', '/collections')).collections;
  const share = (what, policy) => gallery.admin.api('PUT', `/${what}/policy`, policy);
  await share(`albums/${france.id}`, { users: ['aunt'], location: 'shown' });
  await share(`albums/${japan.id}`, { users: ['aunt'], location: 'files' });
  await share(`albums/${many.id}`, { users: ['aunt'] });
  await share(`albums/${fair.id}`, { public: true });
  await share(`photos/${france.photos['hidden.jpg'].id}`, {});
  await share(`photos/${secret.photos['single.jpg'].id}`, { users: ['aunt'] });
});
afterAll(() => gallery?.stop());

describe('the timeline', () => {
  test('goes through all that the viewer sees by plain links, by day, with undated photos last', async () => {
    const first = await aunt.text('/timeline/');
    expect(idsOn(first)).toHaveLength(200);
    expect(idsOn(first).slice(0, 4)).toEqual([
      ...ids(france, 'annecy.jpg', 'lyon.jpg'),
      ...ids(japan, 'kyoto.jpg'),
      ...ids(secret, 'single.jpg'),
    ]);
    expect(first).not.toContain('Secret');
    expect(linkOf(first, 'prev')).toBeUndefined();

    const second = await aunt.text(linkOf(first, 'next'));
    expect(daysOn(second)).toEqual(['August 9, 2015', '1978', 'No date']);
    expect(new Set([...idsOn(first), ...idsOn(second)]).size).toBe(207);
    expect(linkOf(second, 'next')).toBeUndefined();
    expect(idsOn(await aunt.text(linkOf(second, 'prev')))).toEqual(idsOn(first));
  });

  test("links to each month that has a visible photo, in the visitor's language", async () => {
    const html = await aunt.text('/timeline/', { headers: { 'accept-language': 'fr' } });
    const months = ['juin 2019', 'avril 2018', 'mars 2016', 'août 2015', '1978', 'Sans date'];
    expect(all(html, /title="([^"]+)" data-month/g)).toEqual(months);
    const pages = await Promise.all(all(html, /href="([^"]+)" title=/g).map((href) => aunt.text(href)));
    expect(pages.map((page) => daysOn(page)[0])).toEqual([
      'June 2, 2019',
      'April 2, 2018',
      'March 1, 2016',
      'August 9, 2015',
      '1978',
      'No date',
    ]);
  });

  test('"on this day" follows the date, though the page is cached', async () => {
    const link = async () =>
      /class="on-this-day".*?href="([^"]+)"/.exec(await gallery.admin.text('/timeline/'))[1];
    const before = await link();
    expect(before).toMatch(/^\/timeline\/\?from=2000-\d\d-\d\d$/);
    expect(await gallery.admin.text(before)).toContain(`class="days" data-newer`);
    gallery.process().child.kill('SIGWINCH');
    expect(await until('another day', async () => (await link()) !== before)).toBe(true);
    expect(await aunt.text('/timeline/')).not.toContain('from=2000');
  });
});

test('public albums join the timeline, the lists and the suggestions only when asked for', async () => {
  const [photo] = ids(fair, 'fair.jpg');
  const holdsPublic = async () => [
    idsOn(await aunt.text('/timeline/')).includes(photo),
    (await aunt.text('/search/keywords/')).includes('Llama'),
    (await aunt.text('/search/suggestions?q=lla')).includes('Llama'),
  ];
  expect(await holdsPublic()).toEqual([false, false, false]);
  expect(await aunt.text('/timeline/')).toContain('href="/timeline/?show_public"');
  await aunt.text('/timeline/?show_public');
  expect(await holdsPublic()).toEqual([true, true, true]);
  await aunt.text('/timeline/?hide_public');
  expect(idsOn(await gallery.stranger().text('/timeline/'))).toEqual([photo]);
});

describe('the search', () => {
  test('finds collections only for those who may know them, and photos by town, year and camera', async () => {
    expect(await gallery.admin.text('/?q=trips')).toContain(`href="/collection/${trips.id}/"`);
    expect(await aunt.text('/?q=trips')).toContain('Nothing found');
    for (const q of ['Lyon France', 'leica 2019', 'odile']) {
      expect([q, idsOn(await aunt.text(`/?q=${q}`))]).toEqual([q, ids(france, 'lyon.jpg')]);
    }
  });

  test('offers the words that find something alone, when together they find nothing', async () => {
    const html = await aunt.text('/?q=lake+oscar');
    expect(all(html, /Search for “(\w+)” alone/g)).toEqual(['lake']);
    expect(html).toContain('href="/search/people/"');
  });

  test('lists people and places that lead to their photos, and keeps their names text', async () => {
    const people = await aunt.text('/search/people/');
    expect(people).toContain('Zoë');
    expect(people).not.toMatch(/Oscar|<img src=x/);
    expect(idsOn(await aunt.text(linkNamed(people, 'Odile Marchand')))).toEqual(ids(france, 'lyon.jpg'));

    const places = await aunt.text('/search/places/');
    expect(all(places, /<bdi>([^<]+)/g).sort()).toEqual(['Annecy', 'Lyon']);
    expect(places).toContain('GeoNames');
    expect(idsOn(await aunt.text(linkNamed(places, 'Annecy')))).toEqual(ids(france, 'annecy.jpg'));
    expect(await aunt.status(linkNamed(await gallery.admin.text('/search/places/'), 'Kyoto'))).toBe(404);
  });

  test('every suggestion leads to photos', async () => {
    for (const q of ['fran', 'odi', 'lak', 'lei', 'june 2019']) {
      const rows = await json(aunt, `/search/suggestions?q=${q}`);
      expect([q, rows.length > 0]).toEqual([q, true]);
      for (const { href } of rows)
        expect([href, idsOn(await aunt.text(href)).length > 0]).toEqual([href, true]);
    }
    expect((await json(gallery.stranger(), '/search/suggestions?q=')).map(({ text }) => text)).toEqual([
      'Keywords',
    ]);
  });
});

describe('the map', () => {
  test("a photo's details give its people, lens and exposure, and its place only where that is shown", async () => {
    const html = await aunt.text(`/photo/${ids(france, 'lyon.jpg')}/`);
    expect(html).toMatch(/href="\/map\/#12\/45.75780\/4.83200">[^<]*Lyon[^<]*France</);
    expect(html).toContain('>Odile Marchand</a>');
    expect(html).toContain('Summicron 35');
    expect(html.replaceAll('\u00a0', ' ')).toContain('1/250 s · ƒ/2.8 · ISO 100');
    expect(await aunt.text(`/photo/${ids(japan, 'kyoto.jpg')}/`)).not.toMatch(/Kyoto|135\.7|\/map\/#/);
  });

  test('is linked only where it has something to show', async () => {
    expect(await aunt.text('/')).toContain('href="/map/"');
    expect(await gallery.stranger().text('/')).not.toContain('/map/');
    expect(await aunt.text(`/album/${france.id}/`)).toContain(`href="/map/?album=${france.id}"`);
    expect(await aunt.text(`/album/${japan.id}/`)).not.toContain('/map/?');
    expect(await gallery.admin.text(`/album/${many.id}/`)).not.toContain('/map/?');
    expect(await gallery.admin.text(`/collection/${trips.id}/`)).toContain(`/map/?collection=${trips.id}"`);
  });

  test('holds only what the viewer may locate, of the gallery, a collection or an album', async () => {
    const onMap = async (visitor, within = '') => {
      const { clusters } = await json(visitor, `/map/markers?zoom=2&${within}`);
      const pages = await Promise.all(clusters.map(({ href }) => visitor.text(href)));
      return pages.flatMap((html) => all(html, /alt="(\w+)\.jpg"/g)).sort();
    };
    expect(await onMap(aunt)).toEqual(['annecy', 'lyon']);
    expect(await onMap(gallery.stranger())).toEqual([]);
    expect(await onMap(aunt, `album=${japan.id}`)).toEqual([]);
    expect(await onMap(gallery.admin, `album=${japan.id}`)).toEqual(['kyoto']);
    expect(await onMap(gallery.admin, `collection=${trips.id}`)).toEqual([
      'annecy',
      'hidden',
      'kyoto',
      'lyon',
    ]);
    expect(idsOn(await aunt.text('/map/photos/'))).toEqual(ids(france, 'annecy.jpg', 'lyon.jpg'));
    expect(await aunt.text(`/map/?album=${japan.id}`)).not.toContain('data-bounds');
    for (const route of ['/map/?', '/map/photos/?', '/map/markers?zoom=1&']) {
      for (const within of [`album=${secret.id}`, `collection=${trips.id}`, 'album=9999', 'album=x']) {
        expect([route, within, await aunt.status(route + within)]).toEqual([route, within, 404]);
      }
    }
  });

  test('alone may load images from the tile server, and credits it', async () => {
    const policyOf = async (path) => (await aunt.request(path)).headers.get('content-security-policy');
    const opened = (await policyOf('/')).replace('img-src', `img-src ${TILES}`);
    // The second comes from the cache of pages.
    expect([await policyOf('/map/'), await policyOf('/map/')]).toEqual([opened, opened]);
    for (const path of ['/', '/timeline/', '/map/photos/']) expect(await policyOf(path)).not.toContain(TILES);
    expect(await aunt.text('/map/')).toContain('© &lt;Tiles>');
  });
});

test.each([
  ['/timeline/?cursor=nonsense', 400],
  ['/timeline/?from=June', 400],
  ['/map/?area=1,2,3', 400],
  ['/map/photos/?area=91,0,92,1', 400],
  ['/map/markers?area=,,,&zoom=1', 400],
  ['/map/markers?zoom=99', 400],
  ['/map/markers', 400],
  [`/search/suggestions?q=${'x'.repeat(201)}`, 400],
  ['/search/people/?page=2', 404],
  ['/search/people/?key=nobody', 404],
  ['/timeline', 301],
])('bad address %# gets its status', async (path, status) => {
  expect(await aunt.status(path)).toBe(status);
});
