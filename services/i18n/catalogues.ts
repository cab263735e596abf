import { existsSync, readdirSync, readFileSync } from 'node:fs';

type PluralForms = Partial<Record<Intl.LDMLPluralRule, string>> & { other: string };

type Translations = Record<string, string | PluralForms>;

export interface Catalogue {
  /** By their English text. A plural is filed under its English `other` form. */
  messages: ReadonlyMap<string, string | PluralForms>;
  /** Errors, warnings and the notes of scans, by their code. Those left out show in English. */
  errors: ReadonlyMap<string, string | PluralForms>;
}

const FOLDER = new URL('languages/', import.meta.url);

/** English comes first, and has no file: it is the text in the code. */
export const LANGUAGES: readonly string[] = [
  'en',
  ...readdirSync(FOLDER).flatMap((file) => /^(.+)\.json$/.exec(file)?.[1] ?? []),
];

const readJson = (file: URL): unknown => JSON.parse(readFileSync(file, 'utf8'));

export function readLanguageFile(language: string): { messages: Translations } {
  return readJson(new URL(`${language}.json`, FOLDER)) as { messages: Translations };
}

function readErrors(language: string): Translations {
  const file = new URL(`errors/${language}.json`, FOLDER);
  return existsSync(file) ? (readJson(file) as Translations) : {};
}

const catalogues = new Map<string, Catalogue>([['en', { messages: new Map(), errors: new Map() }]]);

export function catalogueOf(language: string): Catalogue {
  let catalogue = catalogues.get(language);
  if (!catalogue) {
    catalogue = {
      messages: new Map(Object.entries(readLanguageFile(language).messages)),
      errors: new Map(Object.entries(readErrors(language))),
    };
    catalogues.set(language, catalogue);
  }
  return catalogue;
}
