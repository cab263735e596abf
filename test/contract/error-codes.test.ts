import { readdirSync, readFileSync } from 'node:fs';
import { ADMIN_LANGUAGES, catalogueOf, LANGUAGES } from '../../services/i18n/catalogues.js';
import { codedMessage } from '../../services/platform/messages.js';
import { packageFile } from '../../services/platform/package-files.js';
import { placeholdersOf, pluralFormsOf, visitorsCodes } from '../support/source-code.js';

const rows = [];
for (const file of readdirSync(packageFile('services'), { recursive: true })) {
  if (!file.endsWith('.ts')) continue;
  if (!/= define(Errors|Messages)\(/.test(readFileSync(packageFile(`services/${file}`), 'utf8'))) continue;
  const makers = Object.values(await import(packageFile(`services/${file}`)));
  for (const [code, row] of makers.flatMap(({ table = {} }) => Object.entries(table))) {
    const [kind, english, mark] = Array.isArray(row) ? row : [undefined, row];
    rows.push({ code, kind, english, shown: !mark && !file.startsWith('cli') });
  }
}
const codes = rows.map(({ code }) => code);
const shown = rows.filter((row) => row.shown);
const metByVisitors = visitorsCodes(shown);

const formsOf = (template) => (typeof template === 'string' ? { other: template } : template);

test('a code has one meaning in all services', () => {
  expect(codes).toEqual(expect.arrayContaining(['disk-full', 'album-added', 'last-admin']));
  expect(codes.filter((code, index) => codes.indexOf(code) !== index)).toEqual([]);
  expect(codes.filter((code) => !/^[a-z\d]+(-[a-z\d]+)*$/.test(code))).toEqual([]);
});

test('the codes that the manual tells clients to act on exist', () => {
  const cells = readFileSync(packageFile('docs/api.md'), 'utf8').match(/^\| `[^|]+/gm);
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

test("a code is a visitor's if the code of their requests throws it, and their page would show it", () => {
  const theirs = ['sign-in-needed', 'search-too-long', 'account-unknown', 'archive-too-large', 'disk-full'];
  expect(metByVisitors).toEqual(expect.arrayContaining(theirs));
  expect(metByVisitors.filter((code) => ['last-admin', 'album-added', 'not-found'].includes(code))).toEqual(
    [],
  );
});

describe.each(LANGUAGES.slice(1))('errors/%s.json', (language) => {
  const { errors } = catalogueOf(language);

  test('words every code that a page in this language can show, and no other', () => {
    const needed = ADMIN_LANGUAGES.includes(language) ? shown.map(({ code }) => code) : metByVisitors;
    expect([...errors.keys()].sort()).toEqual(needed.toSorted());
  });

  test("keeps the placeholders, and has the language's plural forms", () => {
    const { needed, allowed } = pluralFormsOf(language);
    for (const { code, english } of shown.filter((row) => errors.has(row.code))) {
      const forms = formsOf(errors.get(code));
      // One sentence may be worded so that it fits every count.
      if (typeof errors.get(code) === 'object') expect(needed.filter((form) => !forms[form])).toEqual([]);
      for (const [category, text] of Object.entries(forms)) {
        expect(allowed).toContain(category);
        expect([code, placeholdersOf(text)]).toEqual([code, placeholdersOf(formsOf(english).other)]);
      }
    }
  });
});
