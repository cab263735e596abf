import { readdirSync, readFileSync } from 'node:fs';

export type PluralForms = Partial<Record<Intl.LDMLPluralRule, string>> & { other: string };

/** Translations by their English text. A plural is filed under its English `other` form. */
export type Catalogue = ReadonlyMap<string, string | PluralForms>;

export interface LanguageFile {
  messages: Record<string, string | PluralForms>;
  /** Sentences of errors, which come from every service. Those left out show in English. */
  errors?: Record<string, string>;
}

const FOLDER = new URL('languages/', import.meta.url);

/** English comes first, and has no file: it is the text in the code. */
export const LANGUAGES: readonly string[] = [
  'en',
  ...readdirSync(FOLDER).flatMap((file) => /^(.+)\.json$/.exec(file)?.[1] ?? []),
];

export function readLanguageFile(language: string): LanguageFile {
  return JSON.parse(readFileSync(new URL(`${language}.json`, FOLDER), 'utf8')) as LanguageFile;
}

const catalogues = new Map<string, Catalogue>([['en', new Map()]]);

export function catalogueOf(language: string): Catalogue {
  let catalogue = catalogues.get(language);
  if (!catalogue) {
    const { messages, errors } = readLanguageFile(language);
    catalogue = new Map(Object.entries({ ...errors, ...messages }));
    catalogues.set(language, catalogue);
  }
  return catalogue;
}
