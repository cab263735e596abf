import { createTranslator } from '../../../i18n/translator.js';
import { exposureText } from './exposure.js';

const UNKNOWN = { seconds: 0, fNumber: 0, iso: 0, focalLengthMm: 0 };

test.each([
  [
    'en',
    { seconds: 0.004, fNumber: 1.78, iso: 3200, focalLengthMm: 4.15 },
    '1/250 s · ƒ/1.8 · ISO 3200 · 4.2 mm',
  ],
  ['en', { seconds: 0.25 }, '1/4 s'],
  ['fr', { seconds: 0.8, fNumber: 2.8 }, '0,8 s · ƒ/2,8'],
  ['en', {}, ''],
])('in %s, %j reads "%s"', (language, known, text) => {
  const t = createTranslator({ language, locale: language });
  expect(exposureText({ ...UNKNOWN, ...known }, t).replaceAll('\u00a0', ' ')).toBe(text);
});
