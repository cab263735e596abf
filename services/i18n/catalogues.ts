import { existsSync, readdirSync, readFileSync } from 'node:fs';

type PluralForms = Partial<Record<Intl.LDMLPluralRule, string>> & { other: string };

type Translations = Record<string, string | PluralForms>;

interface LanguageFile {
  /** What the language calls itself. */
  name: string;
  /** The sentences of visitors' pages and mails. */
  messages: Translations;
}

export interface Catalogue {
  /** By their English text. A plural is filed under its English `other` form. */
  messages: ReadonlyMap<string, string | PluralForms>;
  /** Errors, warnings and the notes of scans, by their code. Those left out show in English. */
  errors: ReadonlyMap<string, string | PluralForms>;
}

// By way of the folder above, so that it also holds in the bundled command.
const FOLDER = new URL('../i18n/languages/', import.meta.url);

/** English comes first, and has no file: it is the text in the code. */
function languagesIn(folder: URL): string[] {
  return ['en', ...readdirSync(folder).flatMap((file) => /^(.+)\.json$/.exec(file)?.[1] ?? [])];
}

export const LANGUAGES: readonly string[] = languagesIn(FOLDER);

/** Those that the admin UI is in too. */
export const ADMIN_LANGUAGES: readonly string[] = languagesIn(new URL('admin/', FOLDER));

const readJson = (file: URL): unknown => JSON.parse(readFileSync(file, 'utf8'));

export function readLanguageFile(language: string): LanguageFile {
  return readJson(new URL(`${language}.json`, FOLDER)) as LanguageFile;
}

export function readTranslations(folder: 'admin' | 'errors', language: string): Translations {
  const file = new URL(`${folder}/${language}.json`, FOLDER);
  return existsSync(file) ? (readJson(file) as { messages: Translations }).messages : {};
}

let names: ReadonlyMap<string, string> | undefined;

/** Each language's own name by its tag, in the order of the names. */
export function languageNames(): ReadonlyMap<string, string> {
  names ??= new Map(
    LANGUAGES.map((tag) => [tag, tag === 'en' ? 'English' : readLanguageFile(tag).name] as const).sort(
      ([, a], [, b]) => (a < b ? -1 : 1),
    ),
  );
  return names;
}

const catalogues = new Map<string, Catalogue>([['en', { messages: new Map(), errors: new Map() }]]);

export function catalogueOf(language: string): Catalogue {
  let catalogue = catalogues.get(language);
  if (!catalogue) {
    const messages = { ...readLanguageFile(language).messages, ...readTranslations('admin', language) };
    catalogue = {
      messages: new Map(Object.entries(messages)),
      errors: new Map(Object.entries(readTranslations('errors', language))),
    };
    catalogues.set(language, catalogue);
  }
  return catalogue;
}
