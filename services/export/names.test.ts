import fc from 'fast-check';
import { entryNamer, pathNamer } from './names.js';

const namesOf = (filenames) => filenames.map(entryNamer());

test.each([
  [
    ['a.jpg', 'A.JPG', 'a (2).jpg', 'a.jpg'],
    ['a.jpg', 'A (2).JPG', 'a (2) (2).jpg', 'a (3).jpg'],
  ],
  [
    ['caf\u00e9.jpg', 'cafe\u0301.jpg'],
    ['café.jpg', 'café (2).jpg'],
  ],
  [
    ['../a\\b:c?.jpg', 'line\nbreak.jpg'],
    ['_a_b_c_.jpg', 'line_break.jpg'],
  ],
  [
    ['CON.jpg', 'lpt1.old.jpg', 'console.jpg'],
    ['_CON.jpg', '_lpt1.old.jpg', 'console.jpg'],
  ],
  [
    ['a.jpg. ', '..', ' .jpg'],
    ['a.jpg', 'photo', 'photo.jpg'],
  ],
  [[`${'東'.repeat(100)}.jpg`], [`${'東'.repeat(66)}.jpg`]],
])('%j become %j', (given, expected) => {
  expect(namesOf(given)).toEqual(expected);
});

test('any names become valid and distinct', () => {
  const pieces = fc.constantFrom('a', 'A', '.', ' ', '/', 'nul', ' (2)', 'é', 'e\u0301', '.jpg', 'ß', 'SS');
  const name = fc.oneof(
    fc.string({ unit: pieces }),
    fc.string({ unit: 'binary', maxLength: 300, size: 'max' }),
  );
  fc.assert(
    fc.property(fc.array(name, { maxLength: 30 }), (filenames) => {
      const names = namesOf(filenames);
      expect(new Set(names.map((each) => each.normalize('NFD').toLowerCase())).size).toBe(names.length);
      for (const each of names) {
        expect(each).not.toMatch(/^$|^[. ]|[. ]$|[\p{Cc}<>:"/\\|?*]|^nul *(\.|$)/iu);
        expect(Buffer.byteLength(each)).toBeLessThanOrEqual(255);
      }
    }),
    { seed: 1 },
  );
});

test('folders get names that are valid, stay inside the archive, and differ from all beside them', () => {
  const pathOf = pathNamer();
  const parent = { name: 'St. Ives' };
  const folders = ['..', 'a/../b', 'C:\\x', 'NUL', 'A.JPG', 'St. Ives', 'st. ives', 'é'.repeat(200)];
  expect([
    pathOf('a.jpg', parent),
    ...folders.map((name) => pathOf('a.jpg', { name, parent })),
    pathOf('a.jpg', parent),
  ]).toEqual(
    [
      'a.jpg',
      'folder/a.jpg',
      'a_.._b/a.jpg',
      'C__x/a.jpg',
      '_NUL/a.jpg',
      'A.JPG (2)/a.jpg',
      'St. Ives/a.jpg',
      'st. ives (2)/a.jpg',
      `${'é'.repeat(50)}/a.jpg`,
      'a (3).jpg',
    ].map((path) => `St. Ives/${path}`),
  );
});
