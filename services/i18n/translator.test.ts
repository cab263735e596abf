import { chooseLanguage } from './negotiate.js';
import { adminTranslatorIn, createTranslator, translatorIn } from './translator.js';

const english = createTranslator({ language: 'en', locale: 'en-GB' });
const french = createTranslator({ language: 'fr', locale: 'fr' });
const plainSpaces = (text) => text.replace(/\s/g, ' ');

test.each([
  ['', undefined, 'en', 'en'],
  ['fr-CA,fr;q=0.9,en;q=0.8', undefined, 'fr', 'fr-CA'],
  ['tlh, en-gb;q=0.5, fr;q=0.7', undefined, 'fr', 'fr'],
  ['tlh, en-gb;q=0.5, fr;q=0', undefined, 'en', 'en-GB'],
  ['*', undefined, 'en', 'en'],
  ['fr-<b>;;;q=x,,', undefined, 'en', 'en'],
  ['fr-12345678901234', undefined, 'fr', 'fr'],
  ['de-AT', undefined, 'de', 'de-AT'],
  ['de-CH-1996', undefined, 'de', 'de-CH'],
  ['es-419', undefined, 'es', 'es-419'],
  ['pt-BR,pt;q=0.9', undefined, 'pt', 'pt-BR'],
  ['pt-PT', undefined, 'pt', 'pt-PT'],
  ['zh', undefined, 'zh-Hans', 'zh-Hans'],
  ['zh-CN', undefined, 'zh-Hans', 'zh-Hans-CN'],
  ['ZH-hans-sg', undefined, 'zh-Hans', 'zh-Hans-SG'],
  ['zh-TW,en-US;q=0.5', undefined, 'en', 'en-US'],
  ['zh-TW,zh;q=0.9,en;q=0.8', undefined, 'zh-Hans', 'zh-Hans'],
  ['zh-HK,zh-Hant;q=0.9', undefined, 'zh-Hans', 'zh-Hans'],
  ['en-US', 'fr', 'fr', 'fr'],
  ['en-US,fr-BE;q=0.5', 'fr', 'fr', 'fr-BE'],
])('Accept-Language %j with the setting %s gives %s', (header, fixed, language, locale) => {
  expect(chooseLanguage(header, fixed && [fixed])).toEqual({ language, locale });
});

test.each([
  ['', undefined, 'en', 'en'],
  ['tlh', undefined, 'en', 'en'],
  ['zh-Hans-CN', undefined, 'zh-Hans-CN', 'en'],
  ['fr-CA', undefined, 'fr-CA', 'fr-CA'],
  ['de-CH,fr-CH;q=0.5', undefined, 'de-CH', 'fr-CH'],
  ['fr,en-GB;q=0.5', 'de', 'de', 'en-GB'],
  ['de', 'fr', 'fr', 'fr'],
])('%j with the setting %s is %s for a visitor, and %s for an admin', (accepted, fixed, ...locales) => {
  expect([translatorIn, adminTranslatorIn].map((make) => make(accepted, fixed).locale)).toEqual(locales);
});

test.each([
  ['pl', [1, 2, 5, 12, 22], '1 zdjęcie, 2 zdjęcia, 5 zdjęć, 12 zdjęć, 22 zdjęcia'],
  ['pt-PT', [0, 1], '0 fotos, 1 foto'],
  ['ja', [1, 1200], '写真1枚, 写真1,200枚'],
])('in %s the counts %j are %s', (locale, counts, expected) => {
  const t = translatorIn(locale);
  expect(counts.map((count) => t.plural(count, '{count} photo', '{count} photos')).join(', ')).toBe(expected);
});

test('plurals follow the language', () => {
  const counts = (t) =>
    [0, 1, 2, 1200].map((count) => plainSpaces(t.plural(count, '{count} photo', '{count} photos')));
  expect(counts(english)).toEqual(['0 photos', '1 photo', '2 photos', '1,200 photos']);
  expect(counts(french)).toEqual(['0 photo', '1 photo', '2 photos', '1 200 photos']);
});

test.each([
  ['file-empty', {}, 'Le fichier est vide.'],
  ['user-name-taken', { name: '{name} $& <b>' }, 'Il existe déjà un utilisateur nommé « {name} $& <b> ».'],
  ['album-grew', { album: 'A', count: '1' }, 'L’album A reçoit 1 photo.'],
  ['album-grew', { album: 'A', count: '2' }, 'L’album A reçoit 2 photos.'],
  // From other releases: a parameter is lacking, the code is unknown, or there is none.
  ['album-grew', { count: '2' }, 'In English.'],
  ['constructor', {}, 'In English.'],
  ['', {}, 'In English.'],
])('the code %j with %j is worded as %j', (code, parameters, translation) => {
  const coded = { code, parameters, message: 'In English.' };
  expect([english.message(coded), plainSpaces(french.message(coded))]).toEqual(['In English.', translation]);
});

test('a value is never read as a placeholder or a pattern', () => {
  expect(english('{a} and {b} {constructor}', { a: '{b}', b: '$&' })).toBe('{b} and $& {constructor}');
  expect(french('constructor')).toBe('constructor');
});

test('dates are local in form, and keep their wall clock', () => {
  expect(english.date('2023-01-31')).toBe('31 January 2023');
  expect(english.date('1919-12-31T23:59:00')).toBe('31 December 1919 at 23:59');
  expect(french.date('2023-03-26T02:30:00')).toBe('26 mars 2023 à 02:30');
  expect(french.date('')).toBe('');
});

test.each([
  ['YEAR', '2018-01-01', '', '2018', '2018'],
  ['MONTH', '2018-06-01', '', 'June 2018', 'juin 2018'],
  ['DAY', '2018-06-05', '', '5 June 2018', '5 juin 2018'],
  ['UNSPECIFIED', '2018-06-05', '', '5 June 2018', '5 juin 2018'],
  ['DAY', '2018-06-05', '2018-06-09', '5–9 June 2018', '5–9 juin 2018'],
  ['DAY', '2018-12-28', '2019-01-03', '28 December 2018–3 January 2019', '28 décembre 2018–3 janvier 2019'],
  ['MONTH', '2018-06-01', '2018-08-31', 'June–August 2018', 'juin–août 2018'],
  ['YEAR', '1978-01-01', '1981-12-31', '1978–1981', '1978–1981'],
  ['YEAR', '1978-01-01', '1978-12-31', '1978', '1978'],
  ['DAY', '2018-06-05', '2017-01-01', '5 June 2018', '5 juin 2018'],
  ['DAY', '', '', '', ''],
])('an album known to the %s, from %j to %j, is of %j', (precision, date, endDate, ...expected) => {
  const album = { date, endDate, datePrecision: `DATE_PRECISION_${precision}` };
  // Releases of ICU differ in the spaces around the dash.
  const written = [english, french].map((t) => plainSpaces(t.albumDate(album)).replace(' – ', '–'));
  expect(written).toEqual(expected);
});

test.each([
  ['YEAR', '1978'],
  ['MONTH', 'January 1978'],
  ['DAY', '1 January 1978'],
  ['SECOND', '1 January 1978 at 00:00'],
  ['UNSPECIFIED', '1 January 1978 at 00:00'],
])('a photo known to the %s is of %s', (precision, expected) => {
  const takenPrecision = `DATE_PRECISION_${precision}`;
  expect(english.photoDate({ takenAt: '1978-01-01T00:00:00', takenPrecision })).toBe(expected);
});

test.each([
  [0, '0 kB', '0 ko'],
  [12, '0.1 kB', '0,1 ko'],
  [999_600, '1 MB', '1 Mo'],
  [4_240_000, '4.2 MB', '4,2 Mo'],
  [430_400_000, '430 MB', '430 Mo'],
  [5e12, '5 TB', '5 To'],
])('%d bytes are %s', (size, inEnglish, inFrench) => {
  expect([english, french].map((t) => plainSpaces(t.bytes(size)))).toEqual([inEnglish, inFrench]);
});
