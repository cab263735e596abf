import {
  filesMatching,
  placeholdersOf,
  pluralFormsOf,
  sentencesIn,
  visitorsFiles,
} from '../../test/support/source-code.js';
import { ADMIN_LANGUAGES, LANGUAGES, readLanguageFile, readTranslations } from './catalogues.js';

const all = sentencesIn(filesMatching(/^(export|gateway|mail)\//));
const visitors = sentencesIn(visitorsFiles());
const admins = {
  texts: new Set([...all.texts].filter((text) => !visitors.texts.has(text))),
  plurals: new Set([...all.plurals].filter((text) => !visitors.plurals.has(text))),
};

test('every sentence is a plain literal', () => {
  expect(all.assembled).toEqual([]);
});

test("a sentence is a visitor's if the code of their pages loads it", () => {
  expect([...visitors.texts]).toEqual(
    expect.arrayContaining([
      'Sign in',
      'See the photos',
      'Share',
      'Unsubscribe',
      'You are invited to {title}',
      'Missing files.txt',
    ]),
  );
  expect(visitors.plurals).toContain('{count} photos');
  expect(admins.texts).toContain('Overview');
});

test.each(LANGUAGES.slice(1))('%s.json has a name for the menu, and says who translated it', (language) => {
  expect(readLanguageFile(language)).toMatchObject({
    name: expect.stringMatching(/\S/),
    about: expect.stringContaining('translated by'),
  });
});

test('French is in the admin UI too', () => {
  expect(ADMIN_LANGUAGES).toContain('fr');
  expect(LANGUAGES).toEqual(expect.arrayContaining(ADMIN_LANGUAGES));
});

describe.each([
  ...LANGUAGES.slice(1).map((tag) => [`${tag}.json`, tag, readLanguageFile(tag).messages, visitors]),
  ...ADMIN_LANGUAGES.slice(1).map((tag) => [
    `admin/${tag}.json`,
    tag,
    readTranslations('admin', tag),
    admins,
  ]),
])('the language file %s', (_file, language, messages, { texts, plurals }) => {
  const { needed, allowed } = pluralFormsOf(language);

  test('lacks no sentence, and no plural form', () => {
    expect([...texts].filter((text) => typeof messages[text] !== 'string')).toEqual([]);
    expect([...plurals].filter((text) => needed.some((form) => !messages[text]?.[form]))).toEqual([]);
  });

  test('holds no sentence that the code has dropped, or that belongs in the other file', () => {
    expect(Object.keys(messages).filter((text) => !texts.has(text) && !plurals.has(text))).toEqual([]);
  });

  test('keeps the placeholders, and uses only plural forms that the language has', () => {
    for (const [english, translation] of Object.entries(messages)) {
      const forms = typeof translation === 'string' ? { other: translation } : translation;
      for (const [category, text] of Object.entries(forms)) {
        expect(allowed).toContain(category);
        // A singular may spell its number out.
        const kept = (each) =>
          placeholdersOf(each).filter((name) => category !== 'one' || name !== '{count}');
        expect([english, kept(text)]).toEqual([english, kept(english)]);
      }
    }
  });
});
