import { readdirSync, readFileSync } from 'node:fs';
import { catalogueOf, LANGUAGES } from '../../services/i18n/catalogues.js';
import { codedMessage } from '../../services/platform/messages.js';
import { packageFile } from '../../services/platform/package-files.js';

const rows = [];
for (const file of readdirSync(packageFile('services'), { recursive: true })) {
  if (!file.endsWith('.ts')) continue;
  if (!/= define(Errors|Messages)\(/.test(readFileSync(packageFile(`services/${file}`), 'utf8'))) continue;
  const makers = Object.values(await import(packageFile(`services/${file}`)));
  for (const [code, row] of makers.flatMap(({ table = {} }) => Object.entries(table))) {
    const [, english, mark] = Array.isArray(row) ? row : [undefined, row];
    rows.push({ code, english, shown: !mark && !file.startsWith('cli') });
  }
}
const codes = rows.map(({ code }) => code);
const shown = rows.filter((row) => row.shown);

const formsOf = (template) => (typeof template === 'string' ? { other: template } : template);
const placeholders = (text) => [...new Set(text.match(/\{\w+\}/g))].sort();

test('a code has one meaning in all services', () => {
  expect(codes).toEqual(expect.arrayContaining(['disk-full', 'album-added', 'last-admin']));
  expect(codes.filter((code, index) => codes.indexOf(code) !== index)).toEqual([]);
  expect(codes.filter((code) => !/^[a-z\d]+(-[a-z\d]+)*$/.test(code))).toEqual([]);
});

test('the codes that the manual tells clients to act on exist', () => {
  const cells = readFileSync(packageFile('docs/errors.md'), 'utf8').match(/^\| `[^|]+/gm);
  const listed = cells.join().match(/[\w-]+/g);
  expect(listed.filter((code) => !codes.includes(code))).toEqual([]);
});

test('a value stays text, and is escaped only in the sentence', () => {
  expect(codedMessage('a', '"{name}" and {other}', { name: '"{other}\n', other: '$&' })).toEqual({
    code: 'a',
    parameters: { name: '"{other}\n', other: '$&' },
    message: '"\\"{other}\\n" and $&',
  });
});

describe.each(LANGUAGES.slice(1))('errors/%s.json', (language) => {
  const { errors } = catalogueOf(language);

  test('words every code that a page can show, and no other', () => {
    expect([...errors.keys()].sort()).toEqual(shown.map(({ code }) => code).sort());
  });

  test('keeps the placeholders, and uses only plural forms that the language has', () => {
    const { pluralCategories } = new Intl.PluralRules(language).resolvedOptions();
    for (const { code, english } of shown) {
      for (const [category, text] of Object.entries(formsOf(errors.get(code) ?? english))) {
        expect(pluralCategories).toContain(category);
        expect([code, placeholders(text)]).toEqual([code, placeholders(formsOf(english).other)]);
      }
    }
  });
});
