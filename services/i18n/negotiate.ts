import Negotiator from 'negotiator';
import { LANGUAGES } from './catalogues.js';

export interface Choice {
  /** One of LANGUAGES. */
  language: string;
  /** For dates and numbers: the language with the visitor's region, such as `en-GB`. */
  locale: string;
}

const primary = (tag: string): string => tag.toLowerCase().replace(/-.*/s, '');

/** The visitor's first language that the gallery speaks, or the one that the owner has fixed. */
export function chooseLanguage(acceptLanguage: string, fixed?: string): Choice {
  const offered = fixed ? [fixed] : LANGUAGES;
  for (const tag of new Negotiator({ headers: { 'accept-language': acceptLanguage } }).languages()) {
    const language =
      offered.find((each) => each.toLowerCase() === tag.toLowerCase()) ??
      offered.find((each) => primary(each) === primary(tag));
    if (!language) continue;
    const region = /^[a-z]+-([a-z]{2})$/i.exec(tag)?.[1];
    return {
      language,
      locale: region && !language.includes('-') ? `${language}-${region.toUpperCase()}` : language,
    };
  }
  const language = fixed ?? 'en';
  return { language, locale: language };
}
