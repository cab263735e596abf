import Negotiator from 'negotiator';
import { LANGUAGES } from './catalogues.js';

export interface Choice {
  /** One of LANGUAGES. */
  language: string;
  /** For dates and numbers: the language with the visitor's region, such as `en-GB`. */
  locale: string;
}

const TAG = /^([a-z]{2,3})(-[a-z]{4})?(-(?:[a-z]{2}|\d{3}))?(?=-|$)/i;

/** Only its language, script and region, which Intl always takes. */
function parseTag(tag: string): Intl.Locale | undefined {
  const [known] = TAG.exec(tag) ?? [];
  return known === undefined ? undefined : new Intl.Locale(known);
}

/** A tag such as zh-TW implies its script. */
const sameScript = (a: Intl.Locale, b: Intl.Locale): boolean => a.maximize().script === b.maximize().script;

/**
 * The visitor's first language among those offered, or else the first that is offered. A language in another
 * script than the visitor's, as Simplified Chinese is to zh-TW, comes after all else that they read.
 */
export function chooseLanguage(acceptLanguage: string, offered: readonly string[] = LANGUAGES): Choice {
  const spoken = offered.map((language) => ({ language, tag: new Intl.Locale(language) }));
  let inOtherScript: string | undefined;
  for (const text of new Negotiator({ headers: { 'accept-language': acceptLanguage } }).languages()) {
    const asked = parseTag(text);
    if (!asked) continue;
    const related = spoken.filter(({ tag }) => tag.language === asked.language);
    const readable = related.filter(({ tag }) => sameScript(tag, asked));
    const found =
      readable.find(({ tag }) => tag.region === asked.region) ??
      readable.find(({ tag }) => !tag.region) ??
      readable[0];
    if (found) {
      const { language, tag } = found;
      return { language, locale: asked.region && !tag.region ? `${language}-${asked.region}` : language };
    }
    inOtherScript ??= related[0]?.language;
  }
  const language = inOtherScript ?? offered[0] ?? 'en';
  return { language, locale: language };
}
