import { LANGUAGES } from '../../services/i18n/catalogues.js';
import { translatorIn } from '../../services/i18n/translator.js';
import { removeFolder, temporaryFolder } from '../support/files.js';
import { startCatalogWithViews, WORLD } from '../support/finding.js';

const at = (latitude, longitude) => ({ latitude, longitude });
const ALBUMS = [
  { id: 1, name: 'West coast', path: 'Holidays/West coast', date: '2015-06-01' },
  { id: 2, name: 'Rome 2012', path: 'Holidays/Rome 2012', date: '2012-01-01' },
  { id: 3, name: 'Attic', date: '1978-01-01' },
];
const PHOTOS = [
  {
    takenAt: '2015-06-12T10:00:00',
    keywords: ['squirrel'],
    camera: 'Canon EOS 600D',
    position: at(34.1, -118.33),
  },
  { takenAt: '2015-07-06T10:00:00', caption: 'Two bridges, and berries', position: at(37.77, -122.42) },
  {
    takenAt: '2015-12-06T10:00:00',
    kind: 'MEDIA_KIND_VIDEO',
    filename: 'MVI_0012.MOV',
    people: ['Zoë O’Neil'],
  },
  {
    takenAt: '2019-06-03T10:00:00',
    filename: 'IMG_2015.jpg',
    title: 'Un cheval',
    position: at(45.44, 12.33),
  },
  { albumId: 2, takenAt: '2012-06-20T10:00:00', caption: '東京タワーの夜景', keywords: ['Child', 'parish'] },
  {
    albumId: 2,
    takenAt: '2012-08-01T10:00:00',
    position: at(52.5, 13.4),
    withheldText: ['Secret diagnosis'],
  },
  { albumId: 3, takenAt: '1978-01-01T00:00:00', takenPrecision: 'DATE_PRECISION_YEAR', people: ['山田太郎'] },
  { albumId: 3, caption: '"50%" a.b*\0서울타워\nStraße', position: at(0, 0) },
].map((photo, index) => ({ id: index + 1, albumId: 1, ...photo }));

const folder = temporaryFolder();
let catalog, finder;
beforeAll(async () => {
  catalog = await startCatalogWithViews({ kind: 'sqlite', folder });
  await catalog.store.collections.put([{ id: 1, path: 'Holidays', scannedName: 'Holidays', missing: false }]);
  await catalog.write(ALBUMS, PHOTOS);
  ({ finder } = await catalog.view({ everything: true }));
});
afterAll(async () => {
  await catalog.stop();
  removeFolder(folder);
});

const search = (q, language = 'en', own = finder) => own.search({ q, language, limit: 100 });
const namesOf = (found) => found.map(({ name }) => name);

test.each([
  ['California', [1, 2]],
  ['calif', [1, 2]],
  ['Los Angeles', [1]],
  ['Hollywood, California', [1]],
  ['san-francisco', [2]],
  ['united states', [1, 2]],
  ['Allemagne', [6], 'fr'],
  ['germany', [6], 'fr'],
  ['Allemagne', []],
  ['Venice', [4]],
  ['nice', []],
  ['2015', [1, 2, 3, 4]],
  ['June', [1, 4, 5]],
  ['June 2015', [1]],
  ['12 June', [1]],
  ['June 12th, 2015', [1]],
  ['12th of jun 2015', [1]],
  ['1er août', [6], 'fr'],
  ['12 de junio de 2015', [1], 'es'],
  ['12 июня', [1], 'ru'],
  ['2015年6月', [1], 'ja'],
  ['12. Juni 2015', [1], 'de'],
  ['12 czerwca 2015 r.', [1], 'pl'],
  ['12.06.2015r.', [1], 'pl'],
  ['czerwiec 2015 roku', [1], 'pl'],
  ['junio del 2015', [1], 'es'],
  ['1º de agosto', [6], 'pt-PT'],
  ['1° agosto', [6], 'it'],
  ['1e augustus', [6], 'nl'],
  ['2015年 六月', [1], 'zh-Hans-CN'],
  ['6月12号', [1], 'zh-Hans'],
  ['２０１５年６月', [1], 'ja'],
  ['Niemcy', [6], 'pl'],
  ['ドイツ', [6], 'ja'],
  ['德国', [6], 'zh-Hans'],
  ['2015-06', [1]],
  ['6/2015', [1]],
  ['6/12/2015', [1], 'en-US'],
  ['6/12/2015', [3], 'en-GB'],
  ['20.6.2012', [5], 'en-US'],
  ['1978', [7]],
  ['January 1978', []],
  ['canon', [1]],
  ['600d', [1]],
  ['anon', []],
  ['mvi_0012.mov', [3]],
  ['Vidéos', [3], 'fr'],
  ["video's", [3], 'nl'],
  ['filmy', [3], 'pl'],
  ['film', []],
  ['ビデオ', [3], 'ja'],
  ['视频', [3], 'zh-Hans'],
  ['video june', []],
  ['zoe', [3]],
  ["o'neil", [3]],
  ['squirrels', [1]],
  ['quirr', [1]],
  ['bridge', [2]],
  ['berry', [2]],
  ['chevaux', [4]],
  ['children', [5]],
  ['canons', [1]],
  ['parisx', []],
  ['タワー', [5]],
  ['京', [5]],
  ['太郎', [7]],
  ['타워', [8]],
  ['STRASSE "50%" .b*', [8]],
  ['squirrel canon california 2015', [1]],
  ['squirrel bridge', []],
  ['coast squirrels', [1]],
  ['holidays august', [6]],
  ['attic squirrel', []],
  ['secret', []],
  ['\u0301 \0', []],
])('%s finds the photos %j', async (q, ids, ...[language]) => {
  expect((await search(q, language)).photoIds).toEqual(ids);
});

test.each(LANGUAGES)(
  'a date as pages write it in %s, and the example they give, are found',
  async (language) => {
    const t = translatorIn(language);
    const hint = t(
      'Try a name, a word of a caption, a camera, or a date such as “June 2015”. Every word must match.',
    );
    const [, example] = /[“„«‘「]\s?([^“„«‘「]*2015[^”“»’」]*)/.exec(hint);
    for (const q of [t.date('2015-06-12'), t.date('2015-06'), example]) {
      expect([q, (await search(q, t.locale)).photoIds]).toEqual([q, [1]]);
    }
  },
);

test('where names say it all, the album or the collection is the answer', async () => {
  const names = async (q) => {
    const { collections, albums, photoIds } = await search(q);
    return [namesOf(collections), namesOf(albums), photoIds];
  };
  expect(await names('holiday')).toEqual([['Holidays'], [], []]);
  expect(await names('OAST')).toEqual([[], ['West coast'], []]);
  expect(await names('holidays rome')).toEqual([[], ['Rome 2012'], []]);
  expect(await names('attic 1978')).toEqual([[], ['Attic'], [7]]);
});

test('a collection that the viewer may not know is no word, no suggestion and no map', async () => {
  const scope = { albumIds: [1], inheritedAlbumIds: [1], locatedAlbumIds: [1] };
  const answers = async ({ finder: own }) => [
    namesOf((await search('holidays', 'en', own)).collections),
    (await search('holidays squirrel', 'en', own)).photoIds,
    (await own.suggest('hol', 'en', 5)).map(({ text, count }) => [text, count]),
    (await own.map({ collectionId: 1, area: WORLD, zoom: 0 })).total,
    own.locatesAny({ collectionId: 1 }),
  ];
  expect(await answers(await catalog.view(scope))).toEqual([[], [], [], 0, false]);
  const knowing = await catalog.view({ ...scope, collectionIds: [1] });
  expect(await answers(knowing)).toEqual([['Holidays'], [1], [['Holidays', 4]], 3, true]);
});

test('the personal finder leaves out the albums that are only public', async () => {
  const view = await catalog.view({ albumIds: [1, 2], inheritedAlbumIds: [1, 2], personalAlbumIds: [2] });
  expect((await search('june', 'en', view.finder)).photoIds).toEqual([1, 4, 5]);
  expect((await search('june', 'en', view.finder.personal)).photoIds).toEqual([5]);
});

test("suggestions begin as the words do, in the viewer's language, with most photos first", async () => {
  const texts = async (typed, language = 'en') =>
    (await finder.suggest(typed, language, 4)).map(({ text }) => text);
  expect(await texts('ca')).toEqual(['California', 'Canon EOS 600D']);
  expect(await texts('eta', 'fr')).toEqual(['États-Unis']);
  expect(await texts('juin 201', 'fr')).toEqual(['juin 2012', 'juin 2015', 'juin 2019']);
  expect(await texts('co we')).toEqual(['West coast']);
  expect(await texts('sec')).toEqual([]);
});

test('places are listed with what they lie in, and a district counts for its city', async () => {
  const places = (await finder.labels('place', 'fr')).filter(({ key }) => key.startsWith('US'));
  expect(places.map(({ level, text, detail, count }) => [level, text, detail, count])).toEqual([
    ['region', 'California', 'États-Unis', 2],
    ['country', 'États-Unis', '', 2],
    ['town', 'Los Angeles', 'California, États-Unis', 1],
    ['town', 'San Francisco', 'California, États-Unis', 1],
  ]);
});

test('a photo of which only the year is known has no month and no anniversary', async () => {
  expect((await finder.months()).slice(-2)).toEqual([
    { month: '1978', from: '1978-00', count: 1 },
    { month: 'undated', from: 'undated', count: 1 },
  ]);
  expect(await finder.onThisDay('2026-01-01', 5)).toEqual([]);
  expect(await finder.onThisDay('2026-06-12', 5)).toEqual([{ year: 2015, count: 1, photoIds: [1] }]);
  expect(await finder.onThisDay('2015-06-12', 5)).toEqual([]);
});

test('counting stops 500 albums past the page', async () => {
  const ids = Array.from({ length: 503 }, (_, index) => 20_000 + index);
  await catalog.write(
    ids.map((id) => ({ id })),
    ids.map((id) => ({ id, albumId: id, camera: 'Pentax' })),
  );
  const view = await catalog.view({ everything: true });
  const pentax = (more) => view.finder.search({ q: 'pentax', language: 'en', limit: 2, ...more });
  expect(await pentax()).toMatchObject({ total: 502, totalIsExact: false });
  expect(await pentax({ offset: 1 })).toMatchObject({ total: 503, totalIsExact: true });
  expect(await pentax({ countAll: true })).toMatchObject({ total: 503, totalIsExact: true });
});

test('counting stops 10,000 photos past the page, unless all are asked for', async () => {
  const many = Array.from({ length: 10_050 }, (_, index) => ({
    id: 100 + index,
    albumId: 4,
    camera: 'Leica',
  }));
  await catalog.write([{ id: 4 }], many);
  const view = await catalog.view({ everything: true });
  const leica = (more) => view.finder.search({ q: 'leica', language: 'en', limit: 2, ...more });
  expect(await leica()).toMatchObject({ photoIds: [100, 101], total: 10_000, totalIsExact: false });
  expect(await leica({ offset: 50 })).toMatchObject({
    photoIds: [150, 151],
    total: 10_050,
    totalIsExact: true,
  });
  expect(await leica({ countAll: true })).toMatchObject({ total: 10_050, totalIsExact: true });
});
