import { knownPart } from './calendar.js';
import { datePhotos } from './photo-dates.js';

const NO_PATTERN = { category: '', captures: {} };
const TOKYO = { latitude: 35.68, longitude: 139.69 };
const NEW_YORK = { latitude: 40.71, longitude: -74.01 };

function file(key, capturedAt = '', from = 'UNSPECIFIED', media = {}) {
  return {
    key,
    placement: NO_PATTERN,
    media: {
      kind: key.endsWith('.mp4') ? 'MEDIA_KIND_VIDEO' : 'MEDIA_KIND_IMAGE',
      capturedAt,
      capturedFrom: `CAPTURE_SOURCE_${from}`,
      capturedPrecision: 'DATE_PRECISION_SECOND',
      capturedMicros: 0,
      ...media,
    },
  };
}
const photo = (key, capturedAt, media) => file(key, capturedAt, 'UNSPECIFIED', media);
/** What is known of the first file's date. */
function dateOf(files, path = '') {
  const [{ takenAt, takenPrecision }] = datePhotos(path, files);
  return knownPart(takenAt, takenPrecision);
}

test.each([
  ['IMG_20230131_191243.jpg', '2023-01-31T19:12:43'],
  ['PXL_20230131_191243123.MP.jpg', '2023-01-31T19:12:43'],
  ['IMG20230131191243.jpg', '2023-01-31T19:12:43'],
  ['2023-01-31 19.12.43.jpg', '2023-01-31T19:12:43'],
  ['Screenshot 2023-01-31 at 7.12.43\u202fPM.png', '2023-01-31T19:12:43'],
  ['Screenshot 2023-01-31 at 12.12.43 am.png', '2023-01-31T00:12:43'],
  ['Captura de pantalla 2023-01-31 a la(s) 7.12.43 p. m..png', '2023-01-31T19:12:43'],
  ['Skärmavbild 2023-01-31 kl. 19.12.43.png', '2023-01-31T19:12:43'],
  ['스크린샷 2023-01-31 오후 7.12.43.png', '2023-01-31T19:12:43'],
  ['截屏2023-01-31 下午7.12.43.png', '2023-01-31T19:12:43'],
  ['WhatsApp Image 2023-01-31 at 19.12.43 (1).jpeg', '2023-01-31T19:12:43'],
  ['Screenshot_20190201-212530_Fennec_F-Droid.png', '2019-02-01T21:25:30'],
  ['signal-2018-08-21-100217.jpg', '2018-08-21T10:02:17'],
  ['23-01-31 19-12-43 0200.jpg', '2023-01-31T19:12:43'],
  ['photo_12@08-03-2022_14-15-19.jpg', '2022-03-08T14:15:19'],
  ['mmexport1646748916000.jpg', '2022-03-08T14:15:16'],
  ['FB_IMG_1646748917000.jpg', '2022-03-08T14:15:17'],
  ['1646748918000.jpg', '2022-03-08T14:15:18'],
  ['1646748918.jpg', '2022-03-08T14:15:18'],
  ['IMG-20230131-WA0001.jpg', '2023-01-31'],
  ['IMG_20230101_A.jpg', '2023-01-01'],
  ['2017-06-06_09acf48a-ea95-4ba0-88b2-95b8e6d14ee7-main.jpg', '2017-06-06'],
  ['20230131_999999.jpg', '2023-01-31'],
  ['25.03.2019 Fair.jpg', '2019-03-25'],
  ['Photo Mar 5, 2019, 7 12 43 PM.jpg', '2019-03-05'],
  ['03-04-2019.jpg', '2019'],
  ['1987-06 garden.jpg', '1987-06'],
  ['1987-06-00 garden.jpg', '1987-06'],
  ['1987-00-00 garden.jpg', '1987'],
  ['Garden, June 1987.jpg', '1987-06'],
  ['1991 school.jpg', '1991'],
  ['Christmas 1991.jpg', '1991'],
  ...[
    ...[
      '20230230.jpg',
      '2023013112.jpg',
      'DSC_0001.jpg',
      'IMG_1987.jpg',
      'IMG_2011-01.jpg',
      'IMG_2011 copy.jpg',
    ],
    ...[
      '1987.jpg',
      '1987 (2).jpg',
      '1987-edited.jpg',
      'Scan 1987.jpg',
      'Holiday (1987).jpg',
      'tree_1920.jpg',
    ],
    ...[
      '1920x1080.jpg',
      'sky 1920 x 1080.jpg',
      '2048 px.jpg',
      'Snapchat-1646748918.jpg',
      '1646748918_ab12cd34ef_o.jpg',
    ],
    ...['received_1646748918000.jpeg', '20190305-1063-4948-8CEA-6366ADF15FE5.jpg'],
    'IMG-97c20190305b2ea08d3e2e4127c9fc26-V.jpg',
  ].map((name) => [name, '']),
])('%s is of %j', (name, date) => expect(dateOf([file(name)])).toBe(date));

const SCANNED = '2022-02-02T20:00:00';
test.each([
  ['', '1987-06-14 garden.jpg', 'UNSPECIFIED', SCANNED],
  ['1987', '1987-06-14 garden.jpg', 'SIDECAR', SCANNED],
  ['1987', '1987-06-14 garden.jpg', 'UTC', SCANNED],
  ['1950', '1987-06-14 garden.jpg', 'DIGITISED', '1987-06-14'],
  ['', '2022-02 garden.jpg', 'DIGITISED', SCANNED],
  ['1987 Summer', 's1.jpg', 'DIGITISED', '1987'],
  ['1987-06-05..09 Alps', 's1.jpg', 'DIGITISED', '1987-06'],
  ['2022-01-28 Alps', 's1.jpg', 'DIGITISED', SCANNED],
  ['Attic', 's1.jpg', 'DIGITISED', SCANNED],
  ['', '1987 wedding.mp4', 'UTC', '1987'],
  ['1987 Wedding', 'tape.mp4', 'UTC', '1987'],
  ['', '2011-07-19 11.36.39.jpg', 'MODIFIED', '2011-07-19T11:36:39'],
  ['1987', 'a.jpg', 'MODIFIED', '1987'],
  ['', 'a.jpg', 'MODIFIED', SCANNED],
  ['', '2011-07-19.jpg', 'GPS', '2011-07-19'],
  ['1987', 'a.jpg', 'GPS', SCANNED],
])('in %j, %s with a date of the kind %s is of %s', (path, name, from, date) => {
  expect(dateOf([file(name, SCANNED, from)], path)).toBe(date);
});

test("a folder's date does not win where its photos show that it goes on for years", () => {
  const video = file('a.mp4', SCANNED, 'UTC');
  expect(dateOf([video, photo('b.jpg', '2022-06-01T10:00:00')], '2019 Baby')).toBe(SCANNED);
});

test('a partial date keeps its precision, and a name may tell more of it', () => {
  const ofYear = (name) => photo(name, '1978-01-01T00:00:00', { capturedPrecision: 'DATE_PRECISION_YEAR' });
  expect(['a.jpg', '1978-06 a.jpg', '1990-06 a.jpg'].map((name) => dateOf([ofYear(name)]))).toEqual([
    '1978',
    '1978-06',
    '1978',
  ]);
});

test('an edit that lost its date has that of its original', () => {
  const versions = [photo('a.jpg', '2019-03-05T10:00:00')];
  expect(dateOf([{ ...file('a-edited.jpg', SCANNED, 'MODIFIED'), versions }])).toBe('2019-03-05T10:00:00');
});

test("a pattern's date wins, and the file's own fills in what it leaves open", () => {
  const placement = { captures: { p_year: '٢٠٢٢', p_month: '02', p_day: '02' } };
  expect(dateOf([{ ...photo('20010101.jpg', SCANNED), placement }])).toBe(SCANNED);
  expect(dateOf([{ ...photo('20010101.jpg', '2001-01-01T10:00:00'), placement }])).toBe('2022-02-02');
  const impossible = { captures: { p_year: '2023', p_month: '13', p_day: '01' } };
  expect(datePhotos('', [{ ...photo('a.jpg', SCANNED), placement: impossible }])).toMatchObject([
    { takenAt: SCANNED, problem: { code: 'date-impossible', parameters: { date: '2023-13-01' } } },
  ]);
});

describe('a time in UTC', () => {
  const video = (media, name = 'a.mp4') => file(name, '2023-07-05T02:05:06', 'UTC', media);
  const west = (time) => photo('b.jpg', time, { utcOffsetMinutes: -420 });
  test.each([
    [
      'stays where nothing tells an offset',
      [video(), photo('b.jpg', '2023-07-04T19:00:00')],
      '2023-07-05T02:05:06',
    ],
    [
      'takes the offset of a photo beside it',
      [video({ position: TOKYO }), west('2023-07-04T19:00:00')],
      '2023-07-04T19:05:06',
    ],
    [
      'takes that of the nearest photo',
      [
        video(),
        west('2023-07-02T19:00:00'),
        photo('c.jpg', '2023-07-05T20:00:00', { utcOffsetMinutes: 330 }),
      ],
      '2023-07-05T07:35:06',
    ],
    ['does not take that of another season', [video(), west('2023-01-04T19:00:00')], '2023-07-05T02:05:06'],
    [
      'takes that of its place before a photo of another day',
      [video({ position: TOKYO }), west('2023-07-03T19:00:00')],
      '2023-07-05T11:05:06',
    ],
    ['heeds summer time', [video({ position: NEW_YORK })], '2023-07-04T22:05:06'],
    [
      'ignores a place that cannot be',
      [video({ position: { latitude: 91, longitude: NaN } })],
      '2023-07-05T02:05:06',
    ],
    [
      "takes that of a photo's place",
      [video(), photo('b.jpg', '2023-07-05T11:00:00', { position: TOKYO })],
      '2023-07-05T11:05:06',
    ],
    [
      "takes what a Pixel photo's name and clock differ by",
      [video({}, 'PXL_20230705_020500000.mp4'), photo('PXL_20230705_020000000.jpg', '2023-07-04T19:00:00')],
      '2023-07-04T19:05:00',
    ],
    [
      'gives way to the wall clock in the name',
      [video({}, 'VID_20230704_190500.mp4')],
      '2023-07-04T19:05:00',
    ],
    [
      'in a name takes the offset too',
      [file('FB_IMG_1688522706000.jpg'), west('2023-07-04T19:00:00')],
      '2023-07-04T19:05:06',
    ],
  ])('%s', (_about, files, date) => expect(dateOf(files)).toBe(date));
});

test("sub-seconds and WhatsApp's counter order files of one date", () => {
  const dates = datePhotos('', [
    photo('IMG_9999.JPG', SCANNED, { capturedMicros: 250_000 }),
    file('IMG_20220202_200000123.jpg'),
    file('IMG-20220308-WA0003.jpg'),
    file('VID-20220308-WA0002.mp4', '2022-03-08T14:00:00', 'UTC'),
  ]);
  expect(dates.map(({ takenAt, sequence }) => [takenAt, sequence])).toEqual([
    [SCANNED, 250_000],
    [SCANNED, 123_000],
    ['2022-03-08T00:00:00', 3],
    ['2022-03-08T00:00:00', 2],
  ]);
});
