import { list, withSegments, xmp, xmpSegment } from '../support/media/containers.js';
import { jpeg } from '../support/pictures.js';
import { startStandalone } from '../support/standalone.js';

async function photo(takenAt, keyword, latitude, longitude) {
  const position = `exif:GPSLatitude="${latitude}" exif:GPSLongitude="${longitude}"`;
  return withSegments(await jpeg({ takenAt }), xmpSegment(xmp(list('dc:subject', 'Bag', keyword), position)));
}

let gallery, stranger, trip, home;
beforeAll(async () => {
  const files = {
    'Trip/berlin.jpg': await photo('2015-06-12T10:00:00', 'bridge', '52,30.0N', '13,24.0E'),
    'Trip/hidden.jpg': await photo('2016-06-12T10:00:00', 'secret', '41,53.4N', '12,29.4E'),
    'Home/garden.jpg': await photo('2020-01-01T10:00:00', 'squirrel', '48,51.5N', '2,21.0E'),
  };
  gallery = await startStandalone({ files });
  await gallery.scan();
  stranger = gallery.stranger();
  [trip, home] = [await gallery.album('Trip'), await gallery.album('Home')];
  await gallery.admin.api('PUT', `/albums/${trip.id}/policy`, { public: true, location: 'shown' });
  await gallery.admin.api('PUT', `/albums/${home.id}/policy`, { public: true, location: 'files' });
  await gallery.admin.api('PUT', `/photos/${trip.photos['hidden.jpg'].id}/hidden`);
});
afterAll(() => gallery?.stop());

const get = (path) => stranger.api('GET', path);
const namesIn = ({ photos }) => photos.map(({ filename }) => filename);

test('the timeline is paged by cursor, and only a shown location is in it', async () => {
  const first = await get('/timeline?pageSize=1');
  expect(first).toMatchObject({
    photos: [{ filename: 'garden.jpg', place: null, position: null }],
    previous: null,
  });
  const second = await get(`/timeline?pageSize=1&language=fr&cursor=${first.next}`);
  const place = {
    name: expect.stringMatching(/^Kreuzberg, Berlin, .*Allemagne$/),
    town: 'Berlin',
    countryCode: 'DE',
  };
  expect(second).toMatchObject({
    photos: [{ place, position: { latitude: 52.5, longitude: 13.4 } }],
    next: null,
  });
  expect((await get('/timeline/months')).months.map(({ month }) => month)).toEqual(['2020-01', '2015-06']);
  expect((await get('/timeline/on-this-day?day=2026-06-12')).years.map(namesIn)).toEqual([['berlin.jpg']]);
});

test('the search, its suggestions, the lists and the map know no other place', async () => {
  const { photos } = await get(`/albums/${trip.id}/photos`);
  expect(await get('/search?q=germany+bridges')).toMatchObject({ albums: [], photos, total: 1 });
  expect(await get('/search?q=trip')).toMatchObject({ albums: [{ id: trip.id, photoCount: 1 }], total: 0 });
  for (const q of ['paris', 'rome', 'secret']) {
    expect([(await get(`/search?q=${q}`)).total, await get(`/search/suggestions?q=${q}`)]).toEqual([
      0,
      { suggestions: [] },
    ]);
    expect((await gallery.admin.api('GET', `/search?q=${q}`)).total).toBe(1);
  }
  expect((await get('/labels?kind=keyword')).labels.map(({ text }) => text)).toEqual(['bridge', 'squirrel']);
  const { labels } = await get('/labels?kind=place');
  expect(labels.map(({ key }) => key.slice(0, 2))).toEqual(['DE', 'DE', 'DE']);
  expect(namesIn(await get('/search?kind=place&key=DE'))).toEqual(['berlin.jpg']);
  expect(await get('/map')).toMatchObject({ total: 1, clusters: [{ count: 1, photoId: photos[0].id }] });
  expect(await get(`/map?albumId=${home.id}`)).toEqual({ clusters: [], total: 0, bounds: null });
  expect(namesIn(await get('/timeline?area=40,0,60,20'))).toEqual(['berlin.jpg']);
  expect((await get('/map/towns?area=52,13,53,14&zoom=5')).towns[0].name).toBe('Berlin');
});

test.each([
  ['/timeline?cursor=x', 'timeline-cursor-invalid'],
  ['/timeline?from=June', 'timeline-date-invalid'],
  ['/timeline?area=1,2,3', 'map-area-invalid'],
  ['/map?area=10,0,0,10', 'map-area-invalid'],
  ['/map/towns?area=,,,', 'map-area-invalid'],
  ['/map?zoom=23', 'fields-invalid'],
  ['/search?kind=place', 'label-incomplete'],
  ['/search?q=a&language=_', 'fields-invalid'],
  [`/search/suggestions?q=${'a'.repeat(201)}`, 'fields-invalid'],
])('bad input is refused with its cause (%#)', async (path, code) => {
  expect(await stranger.call('GET', path)).toMatchObject({ status: 400, body: { code } });
});

test('a scan and a change of access show at once', async () => {
  await gallery.library.put({
    'Trip/tokyo.jpg': await photo('2017-01-01T10:00:00', 'tower', '35,41.4N', '139,42.0E'),
  });
  await gallery.scan();
  expect(namesIn(await gallery.admin.api('GET', '/search?q=japan'))).toEqual(['tokyo.jpg']);
  await gallery.admin.api('PUT', `/albums/${trip.id}/policy`, { public: true, location: 'hidden' });
  expect([(await get('/search?q=japan')).total, (await get('/map')).total]).toEqual([0, 0]);
  expect(namesIn(await get('/search?q=tower'))).toEqual(['tokyo.jpg']);
});
