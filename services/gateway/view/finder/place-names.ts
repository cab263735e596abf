import { LRUCache } from 'lru-cache';
import type { PlaceNames } from '../../../media/places.js';
import { foldForSearch } from '../../../platform/text.js';
import type { Place } from './types.js';

/** Between the country, the region and the town in a place's key. No name holds it. */
export const KEY_SEPARATOR = '|';

/** Countries' names in one language. Intl is slow, so each is asked for once. */
class Countries {
  readonly #long: Intl.DisplayNames;
  readonly #others: Intl.DisplayNames[];
  readonly #known = new Map<string, { name: string; folded: string }>();

  constructor(language: string) {
    this.#long = new Intl.DisplayNames([language, 'en'], { type: 'region' });
    this.#others = (['long', 'short'] as const).map(
      (style) => new Intl.DisplayNames('en', { type: 'region', style }),
    );
  }

  /** `folded` is what a search looks through: the name, and the long and short ones in English. */
  of(code: string): { name: string; folded: string } {
    let known = this.#known.get(code);
    if (!known) {
      const name = this.#long.of(code) ?? code;
      known = {
        name,
        folded: foldForSearch([name, ...this.#others.map((names) => names.of(code))].join(', ')),
      };
      this.#known.set(code, known);
    }
    return known;
  }
}

const byLanguage = new LRUCache<string, Countries>({
  max: 20,
  memoMethod: (language) => new Countries(language),
});

export const countriesIn = (language: string): Countries => byLanguage.memo(language);

export function placeKeyOf(countryCode: string, region: string, town: string): string {
  const parts = town ? [countryCode, region, town] : region ? [countryCode, region] : [countryCode];
  return parts.join(KEY_SEPARATOR);
}

/** Each once, so that Berlin in Berlin is only Berlin. */
export const joinNames = (...names: string[]): string => [...new Set(names)].filter(Boolean).join(', ');

export function describePlace(names: PlaceNames, language: string): Place {
  const { district, town, region, countryCode } = names;
  const country = countriesIn(language).of(countryCode).name;
  const key = placeKeyOf(countryCode, region, town);
  return { name: joinNames(district, town, region, country), ...names, country, key };
}
