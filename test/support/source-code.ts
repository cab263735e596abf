// Reads from the source which sentences and error codes there are, and who can meet them.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import ts from 'typescript';
import { packageFile } from '../../services/platform/package-files.js';

function nodesOf(node, found = []) {
  found.push(node);
  node.forEachChild((child) => void nodesOf(child, found));
  return found;
}

const parsed = new Map();

/** Files are named from services/. */
function parse(file) {
  if (!parsed.has(file)) {
    const text = readFileSync(packageFile(`services/${file}`), 'utf8');
    parsed.set(file, ts.createSourceFile(file, text, ts.ScriptTarget.Latest));
  }
  return parsed.get(file);
}

export function filesMatching(pattern) {
  return readdirSync(packageFile('services'), { recursive: true }).filter(
    (file) => pattern.test(file) && /\.tsx?$/.test(file) && !/\.test\.|^generated/.test(file),
  );
}

/** These files, and all that they load. An import of types alone loads nothing. */
function withImports(files) {
  const found = new Set(files);
  for (const file of found) {
    const { text } = parse(file);
    for (const [, path] of text.matchAll(/(?:^import (?!type )[^;]*?|\bimport\()'(\.[^']+)\.js'/gm)) {
      const stem = posix.join(posix.dirname(file), path);
      const imported = [`${stem}.ts`, `${stem}.tsx`].find((each) =>
        existsSync(packageFile(`services/${each}`)),
      );
      if (imported && !imported.startsWith('generated')) found.add(imported);
    }
  }
  return [...found];
}

function literalsOf(node) {
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap(literalsOf);
  return ts.isStringLiteralLike(node) ? [node.text] : [];
}

/** `assembled` are the calls whose text is put together at run time, which no language file can match. */
export function sentencesIn(files) {
  const [texts, plurals, assembled] = [new Set(), new Set(), []];
  for (const source of files.map(parse)) {
    for (const call of nodesOf(source).filter(ts.isCallExpression)) {
      const [, plural] = /^(?:\w+\.)?t(\.plural)?$/.exec(call.expression.getText(source)) ?? [null, null];
      if (plural === null) continue;
      const text = call.arguments[plural ? 2 : 0];
      for (const literal of literalsOf(text)) (plural ? plurals : texts).add(literal);
      if (ts.isTemplateExpression(text) || ts.isBinaryExpression(text)) assembled.push(call.getText(source));
    }
  }
  return { texts, plurals, assembled };
}

/** The codes among the quoted words of these files, but for the tables that define them. */
function codesIn(files, codes) {
  const sources = files
    .map((file) => parse(file).text)
    .filter((text) => !/= define(Errors|Messages)\(/.test(text));
  const quoted = new Set(sources.flatMap((text) => text.match(/(?<=')[a-z\d-]+(?=')/g) ?? []));
  return codes.filter((code) => quoted.has(code));
}

const pageFiles = () =>
  withImports(filesMatching(/^(export|gateway\/(auth|http|mailing|media|pages|view))\//));

/** The code of visitors' pages, archives and mails. */
export const visitorsFiles = () => [...pageFiles(), ...filesMatching(/^mail\/(?!.*admin)/)];

export const placeholdersOf = (text) => [...new Set(text.match(/\{\w+\}/g))].sort();

/** The plural forms that counts take. Some languages have one more for round millions, which may be left out. */
export function pluralFormsOf(language) {
  const rules = new Intl.PluralRules(language);
  const needed = new Set(['other', ...Array.from({ length: 200 }, (_, count) => rules.select(count))]);
  return { needed: [...needed], allowed: rules.resolvedOptions().pluralCategories };
}

/** For a failure of these kinds the page has sentences of its own, and shows no error's. */
const WORDED_BY_THE_PAGE = ['not-found', 'busy', 'unavailable', undefined];

/**
 * The codes whose sentences a visitor's page can show, of rows of `{ code, kind }`: those that the gateway
 * throws for visitors, and those of the calls that it makes for them.
 */
export function visitorsCodes(rows) {
  const codes = rows.map(({ code }) => code);
  const signingIn = filesMatching(/^access\/sign-in\//);
  const thrown = codesIn([...pageFiles(), ...withImports(signingIn)], codes);
  // The sign-in pages show errors of any kind, and every page says that the disk is full.
  const always = [...codesIn(signingIn, codes), 'disk-full'];
  const isMet = ({ code, kind }) =>
    always.includes(code) ||
    // Limits are there for visitors, and some put their code together from the name of what they limit.
    kind === 'rate-limited' ||
    (thrown.includes(code) && !WORDED_BY_THE_PAGE.includes(kind));
  return rows.filter(isMet).map(({ code }) => code);
}
