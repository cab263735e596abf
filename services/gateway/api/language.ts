import { z } from 'zod';
import { translatorFor } from '../../i18n/translator.js';
import type { Context } from './context.js';

function isLanguageTag(tag: string): boolean {
  try {
    return Intl.getCanonicalLocales(tag).length === 1;
  } catch {
    return false;
  }
}

export const inLanguage = {
  language: z
    .string()
    .max(35)
    .refine(isLanguageTag, 'Expected a language such as fr or en-GB')
    .optional()
    .describe("For dates and the names of countries. Unless given, that of the gallery's pages."),
};

export function languageOf({ request, settings }: Context, asked?: string): string {
  return asked ?? translatorFor(request, settings.GALLERY_LANGUAGE).locale;
}
