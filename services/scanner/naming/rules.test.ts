import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { packageFile } from '../../platform/package-files.js';
import { loadSettings } from '../../platform/settings/load.js';
import { folderOf } from '../../platform/storage/keys.js';
import { scannerSettings } from '../settings.js';
import { knownPart, precisionOf, startOf } from './calendar.js';
import { readFileDate } from './file-dates.js';
import { datePhotos } from './photo-dates.js';
import { createRules, describeAlbum } from './rules.js';

function dateInFileName(name) {
  const named = readFileDate(name);
  return named ? startOf(named.date) : '';
}

const recorded = JSON.parse(readFileSync(packageFile('test/fixtures/myks/patterns.json'), 'utf8'));
const NO_PATTERN = { category: '', captures: {} };
const album = (path, takenAts = [], placement = NO_PATTERN) =>
  describeAlbum({ path, placement, takenAts, modifiedAt: 0 });

test.each(recorded)('as myks-gallery: $about', ({ patterns, ignores, files }) => {
  const rules = createRules(patterns, ignores);
  const answers = files.map(({ path }) => {
    const placement = rules.place(path);
    if (typeof placement === 'string') return { path, result: placement };
    const { category, name, date } = album(folderOf(path), [], placement).source;
    const takenAt =
      datePhotos(folderOf(path), [{ key: path, placement, media: { capturedAt: '' } }])[0].takenAt || null;
    return { path, result: 'photo', category, albumName: name, albumDate: date, takenAt };
  });
  expect(answers).toEqual(files);
});

test('a bad pattern is named at start, with its place', () => {
  const variables = { GALLERY_PATTERNS: '[["A", "a"], ["B", "b(?P<x"]]', GALLERY_IGNORES: '["*.tmp"]' };
  expect(() => loadSettings(scannerSettings, variables)).toThrow(
    /GALLERY_PATTERNS\[1\]\[1\].*character 2[^]*GALLERY_IGNORES\[0\].*nothing to repeat/,
  );
});

const PHOTOS = ['2023-04-03T10:00:00', '', '2022-12-30T10:00:00', '2023-01-20T10:00:00'];
test.each([
  ['2023_01_31_Snow_day', 'Snow_day', '2023-01-31'],
  ['2023-01-31 - Name', 'Name', '2023-01-31'],
  ['2023.01.31', '2023-01-31', '2023-01-31'],
  ['20230131 Name', 'Name', '2023-01-31'],
  ['2023/01_31_Name', 'Name', '2023-01-31'],
  ['2023/01/31', '2023-01-31', '2023-01-31'],
  ['2023/01/31 Name', 'Name', '2023-01-31'],
  ['2023-01 Name', 'Name', '2023-01-20'],
  ['2023-06 Name', 'Name', '2023-06-01'],
  ['2023/Name', 'Name', '2023-01-20'],
  ['Name 2023', 'Name', '2023-01-20'],
  ['Name (1987)', 'Name', '1987-01-01'],
  ['2023 Name', 'Name', '2023-01-20'],
  ['2023 10 years on', '10 years on', '2023-01-20'],
  ['Trips/Rome 2019-07-04/Day 2', 'Day 2', '2019-07-04'],
  ['2023/04 April', 'April', '2023-04-03'],
  ['2023/12 Angry Men', '12 Angry Men', '2023-01-20'],
  ['1987/12 December', 'December', '1987-12-01'],
  ['2023/100CANON', '100CANON', '2023-01-20'],
  ['2023/50th birthday', '50th birthday', '2023-01-20'],
  ['31.01.2023 Name', 'Name', '2023-01-31'],
  ['01-31-2023 Name', 'Name', '2023-01-31'],
  ['03-04-2023 Name', 'Name', '2023-04-03'],
  ['04-03-2023 Name', 'Name', '2023-04-03'],
  ['07-08-2023 Name', 'Name', '2023-01-20'],
  ['School 2019-2020', 'School 2019-2020', '2022-12-30'],
  ['Room 2081', 'Room 2081', '2022-12-30'],
  ['', 'Photos', '2022-12-30'],
])('with no patterns, %j is %j of %s', (path, name, date) => {
  expect(album(path, PHOTOS)).toMatchObject({
    source: { path, category: '', name, date },
    problem: undefined,
  });
});

test('an impossible date is reported, and the next source is used', () => {
  expect(album('2023_02_30_Name', PHOTOS)).toMatchObject({
    source: { name: 'Name', date: '2022-12-30' },
    problem: { code: 'date-impossible', parameters: { date: '2023_02_30' } },
  });
});

/** What is known of an album's dates, as `start` or `start/end`. */
function periodOf({ date, endDate, datePrecision }) {
  return [date, endDate].flatMap((day) => knownPart(day, datePrecision) || []).join('/');
}

test.each([
  ['Lisbon, March 5, 2019', 'Lisbon', '2019-03-05'],
  ['Mar 5th 2019 Fair', 'Fair', '2019-03-05'],
  ['5 March 2019', '5 March 2019', '2019-03-05'],
  ['5. März 2019 Fest', 'Fest', '2019-03-05'],
  ['1er février 2019 Ski', 'Ski', '2019-02-01'],
  ['Boda 5 de marzo de 2019', 'Boda', '2019-03-05'],
  ['5 марта 2019 г. Дача', 'Дача', '2019-03-05'],
  ['5 października 2019 Las', 'Las', '2019-10-05'],
  ['2019. március 5. Túra', 'Túra', '2019-03-05'],
  ['05-Mar-2019 Fair', 'Fair', '2019-03-05'],
  ['2019年3月5日 花見', '花見', '2019-03-05'],
  ['２０１９年３月５日花見', '花見', '2019-03-05'],
  ['2019년 3월 5일 소풍', '소풍', '2019-03-05'],
  ['2019. 3. 5. 소풍', '소풍', '2019-03-05'],
  ['2019年/3月/5日', '5日', '2019-03-05'],
  ['2019 03 05 Fair', 'Fair', '2019-03-05'],
  ['2019-3-5 Fair', 'Fair', '2019-03-05'],
  ['25.03.2019 Fair', 'Fair', '2019-03-25'],
  ['2019/March/05 Fair', 'Fair', '2019-03-05'],
  ['2019/03 March/05 Fair', 'Fair', '2019-03-05'],
  ['2019/5 March Fair', 'Fair', '2019-03-05'],
  ['2019/March', 'March', '2019-03'],
  ['2019/03 March', 'March', '2019-03'],
  ['2019/Okt', 'Okt', '2019-10'],
  ['2019-03 March', 'March', '2019-03'],
  ['2019-03-00 Fair', 'Fair', '2019-03'],
  ['Rome, août 2019', 'Rome', '2019-08'],
  ['2019 March Rome', 'Rome', '2019-03'],
  ['03-2019 Rome', 'Rome', '2019-03'],
  ['2019年3月 花見', '花見', '2019-03'],
  ['2019-03-05 - 2019-03-09 Alps', 'Alps', '2019-03-05/2019-03-09'],
  ['2019-03-05..09 Alps', 'Alps', '2019-03-05/2019-03-09'],
  ['2019-03-05-09 Alps', 'Alps', '2019-03-05/2019-03-09'],
  ['2019-03-28 to 04-02 Alps', 'Alps', '2019-03-28/2019-04-02'],
  ['20190305-20190309 Alps', 'Alps', '2019-03-05/2019-03-09'],
  ['Alpen 5.-9.3.2019', 'Alpen', '2019-03-05/2019-03-09'],
  ['05.03.2019 - 09.04.2019 Alpen', 'Alpen', '2019-03-05/2019-04-09'],
  ['Alps, March 5-9, 2019', 'Alps', '2019-03-05/2019-03-09'],
  ['28 Dec – 3 Jan 2020 Alps', 'Alps', '2019-12-28/2020-01-03'],
  ['2019年3月5日～9日 京都', '京都', '2019-03-05/2019-03-09'],
  ['June-August 2019 Alps', 'Alps', '2019-06/2019-08'],
  ['School 2019-2020', 'School 2019-2020', '2019/2020'],
  ['2019-20 Season', '2019-20 Season', '2019/2020'],
  ['2019-03-05 - 10 years on', '10 years on', '2019-03-05'],
  ['2019-03-05-14-30 Fair', '14-30 Fair', '2019-03-05'],
  ['2018', '2018', '2018'],
  ['Night out 2019', 'Night out', '2019'],
  ['Camper Van 2019', 'Camper Van', '2019'],
  ...[
    ...['Photos from 2019', 'Fotos von 2019', 'Photos de 2019', "Foto's uit 2019", 'Zdjęcia z 2019 r.'],
    ...['Фото 2019 г.', '2019 年の写真', '2019년의 사진', 'รูปภาพจาก 2019', 'Summer 2019 in Rome'],
  ].map((name) => [name, name, '2019']),
])('over undated photos, %j is %j of %s', (path, name, period) => {
  const { source, datedByFiles, problem } = album(path, ['']);
  expect([source.name, periodOf(source), datedByFiles, problem]).toEqual([name, period, false, undefined]);
});

test.each([
  ['Alps', ['2019-03-09', '', '2019-03-05'], '2019-03-05/2019-03-09'],
  ['Alps', ['2019-03-05', '2019-03-05'], '2019-03-05'],
  ['2019 Alps', ['2019-03-09', '2019-03-05', '2000-01-01'], '2019-03-05/2019-03-09'],
  ['2019-03-05 Alps', ['2019-03-09', '2019-03-05'], '2019-03-05'],
  ['2018 Alps', ['2019-03-05'], '2018'],
  ['Aunt May 2019', ['2019-03-05'], '2019-03-05'],
  ['Attic', ['1978', '1978-06'], '1978'],
  ['Attic', ['1978-06', '1981-02-03'], '1978-06/1981-02'],
  ['Attic', ['1978-06-01', '1981', '1981-02-03'], '1978/1981'],
  ['1978-01 Attic', ['1978'], '1978-01'],
])('%j with photos of %j is of %s', (path, dates, period) => {
  const takenAts = dates.map((date) => date && startOf(date));
  const clues = {
    path,
    placement: NO_PATTERN,
    takenAts,
    takenPrecisions: dates.map(precisionOf),
    modifiedAt: 0,
  };
  expect(periodOf(describeAlbum(clues).source)).toBe(period);
});

test('an album that nothing dates says that its files did', () => {
  expect(album('Attic', [''])).toMatchObject({
    source: { date: '1970-01-01', endDate: '' },
    datedByFiles: true,
  });
});

test('every real date is read back from each form', () => {
  const moment = fc.date({ min: new Date('1900-01-01'), max: new Date('2099-12-31'), noInvalidDate: true });
  const property = fc.property(moment, fc.constantFrom('-', '_', '.', '', '/'), (date, separator) => {
    const [day, time] = date.toISOString().slice(0, 19).split('T');
    const written = day.replaceAll('-', separator);
    expect(album(`Family/${written} Name`, PHOTOS).source).toMatchObject({ name: 'Name', date: day });
    if (separator !== '/')
      expect(dateInFileName(`IMG_${written}_${time.replaceAll(':', separator)}.jpg`)).toBe(`${day}T${time}`);
  });
  fc.assert(property, { seed: 6, numRuns: 1000 });
});

test('any path gives a name and a real day', () => {
  const unit = fc.constantFrom(
    '2023',
    '1899',
    '02',
    '13',
    '29',
    '31',
    '00',
    '7',
    '-',
    '_',
    '.',
    ' ',
    '/',
    '(',
    ')',
    'é',
    'May',
    '..',
    '年',
    '月',
  );
  const path = fc.string({ unit, maxLength: 10 }).filter((text) => !text.split('/').includes(''));
  const property = fc.property(path, (text) => {
    const { name, date, endDate } = album(text, PHOTOS).source;
    if (endDate) expect(Date.parse(endDate)).toBeGreaterThan(Date.parse(date));
    expect(name).not.toBe('');
    expect(new Date(date).toJSON()).toBe(`${date}T00:00:00.000Z`);
    const takenAt = dateInFileName(text);
    if (takenAt) expect(new Date(`${takenAt}Z`).toJSON()).toBe(`${takenAt}.000Z`);
  });
  fc.assert(property, { seed: 6, numRuns: 3000 });
});
