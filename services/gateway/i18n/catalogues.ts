import { readdirSync, readFileSync } from 'node:fs';
import { relayer } from './relayed.js';

export type PluralForms = Partial<Record<Intl.LDMLPluralRule, string>> & { other: string };

export interface Catalogue {
  /** By their English text. A plural is filed under its English `other` form. */
  messages: ReadonlyMap<string, string | PluralForms>;
  /** Errors, warnings and the notes of scans, by their code. */
  errors: ReadonlyMap<string, string | PluralForms>;
  relay(sentence: string): string;
}

export interface LanguageFile {
  messages: Record<string, string | PluralForms>;
  /** Sentences of errors and scan reports, which come from every service. Those left out show in English. */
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

export function readErrorsFile(language: string): LanguageFile['messages'] {
  return JSON.parse(
    readFileSync(new URL(`errors/${language}.json`, FOLDER), 'utf8'),
  ) as LanguageFile['messages'];
}

const catalogues = new Map<string, Catalogue>([
  ['en', { messages: new Map(), errors: new Map(), relay: (sentence) => sentence }],
]);

export function catalogueOf(language: string): Catalogue {
  let catalogue = catalogues.get(language);
  if (!catalogue) {
    const { messages, errors = {} } = readLanguageFile(language);
    catalogue = {
      messages: new Map(Object.entries(messages)),
      errors: new Map(Object.entries(readErrorsFile(language))),
      relay: relayer(errors),
    };
    catalogues.set(language, catalogue);
  }
  return catalogue;
}
