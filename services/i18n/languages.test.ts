import { readdirSync, readFileSync } from 'node:fs';
import ts from 'typescript';
import { packageFile } from '../platform/package-files.js';
import { LANGUAGES, readLanguageFile } from './catalogues.js';

function sourcesUnder(folder) {
  return readdirSync(packageFile(folder), { recursive: true })
    .filter((file) => /\.tsx?$/.test(file) && !/\.test\.|^generated/.test(file))
    .map((file) => {
      const text = readFileSync(packageFile(`${folder}/${file}`), 'utf8');
      return ts.createSourceFile(file, text, ts.ScriptTarget.Latest);
    });
}

function nodesOf(node, found = []) {
  found.push(node);
  node.forEachChild((child) => void nodesOf(child, found));
  return found;
}

function literalsOf(node) {
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap(literalsOf);
  return ts.isStringLiteralLike(node) ? [node.text] : [];
}

const texts = new Set();
const plurals = new Set();
/** Calls whose text is put together at run time, which no language file can match. */
const assembled = [];

for (const source of sourcesUnder('services/gateway')) {
  for (const call of nodesOf(source).filter(ts.isCallExpression)) {
    const [, plural] = /^(?:\w+\.)?t(\.plural)?$/.exec(call.expression.getText(source)) ?? [null, null];
    if (plural === null) continue;
    const text = call.arguments[plural ? 2 : 0];
    for (const literal of literalsOf(text)) (plural ? plurals : texts).add(literal);
    if (ts.isTemplateExpression(text) || ts.isBinaryExpression(text)) assembled.push(call.getText(source));
  }
}

const placeholders = (text) => [...new Set(text.match(/\{\w+\}/g))].sort();

test('every sentence is a plain literal', () => {
  expect(texts).toContain('Sign in');
  expect(plurals).toContain('{count} photos');
  expect(assembled).toEqual([]);
});

describe.each(LANGUAGES.slice(1))('the language file %s.json', (language) => {
  const { messages } = readLanguageFile(language);

  test('lacks no sentence', () => {
    expect([...texts].filter((text) => typeof messages[text] !== 'string')).toEqual([]);
    expect([...plurals].filter((text) => !messages[text]?.other)).toEqual([]);
  });

  test('holds no sentence that the code has dropped', () => {
    expect(Object.keys(messages).filter((text) => !texts.has(text) && !plurals.has(text))).toEqual([]);
  });

  test('keeps the placeholders, and uses only plural forms that the language has', () => {
    const { pluralCategories } = new Intl.PluralRules(language).resolvedOptions();
    for (const [english, translation] of Object.entries(messages)) {
      const forms = typeof translation === 'string' ? { other: translation } : translation;
      for (const [category, text] of Object.entries(forms)) {
        expect(pluralCategories).toContain(category);
        // A singular may spell its number out.
        const needed = (each) =>
          placeholders(each).filter((name) => category === 'other' || name !== '{count}');
        expect([english, needed(text)]).toEqual([english, needed(english)]);
      }
    }
  });
});
