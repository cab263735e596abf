import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { packageFile } from '../../platform/package-files.js';
import { loadSettings } from '../../platform/settings/load.js';
import { folderOf } from '../../platform/storage/keys.js';
import { scannerSettings } from '../settings.js';
import { dateInFileName } from './file-dates.js';
import { createRules, datePhoto, describeAlbum } from './rules.js';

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
    const takenAt = datePhoto(path, placement, '').takenAt || null;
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
    problem: expect.stringContaining('2023_02_30'),
  });
  const captures = { p_year: '2023', p_month: '13', p_day: '01' };
  expect(datePhoto('a.jpg', { captures }, PHOTOS[0])).toEqual({
    takenAt: PHOTOS[0],
    problem: expect.stringContaining('2023-13-01'),
  });
});

test("a pattern's date wins over the metadata, which wins over the name and gives the time that it lacks", () => {
  const captures = { p_year: '٢٠٢٣', p_month: '04', p_day: '03' };
  expect(datePhoto('20010101.jpg', { captures }, PHOTOS[0]).takenAt).toBe(PHOTOS[0]);
  expect(datePhoto('20010101.jpg', { captures }, PHOTOS[2]).takenAt).toBe('2023-04-03T00:00:00');
  expect(datePhoto('20010101.jpg', NO_PATTERN, PHOTOS[2]).takenAt).toBe(PHOTOS[2]);
});

test.each([
  ['IMG_20230131_191243.jpg', '2023-01-31T19:12:43'],
  ['PXL_20230131_191243123.MP.jpg', '2023-01-31T19:12:43'],
  ['IMG20230131191243.jpg', '2023-01-31T19:12:43'],
  ['2023-01-31 19.12.43.jpg', '2023-01-31T19:12:43'],
  ['Screenshot 2023-01-31 at 7.12.43 PM.png', '2023-01-31T19:12:43'],
  ['IMG-20230131-WA0001.jpg', '2023-01-31T00:00:00'],
  ['20230131_999999.jpg', '2023-01-31T00:00:00'],
  ['20230230.jpg', ''],
  ['2023013112.jpg', ''],
  ['DSC_0001.jpg', ''],
])('%s was taken at %j', (name, takenAt) => {
  expect(dateInFileName(name)).toBe(takenAt);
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
  );
  const path = fc.string({ unit, maxLength: 10 }).filter((text) => !text.split('/').includes(''));
  const property = fc.property(path, (text) => {
    const { name, date } = album(text, PHOTOS).source;
    expect(name).not.toBe('');
    expect(new Date(date).toJSON()).toBe(`${date}T00:00:00.000Z`);
    const takenAt = dateInFileName(text);
    if (takenAt) expect(new Date(`${takenAt}Z`).toJSON()).toBe(`${takenAt}.000Z`);
  });
  fc.assert(property, { seed: 6, numRuns: 3000 });
});
