// What a search knows of words in each language. All are folded: in lower case, and without accents.
import { foldForSearch } from '../../../platform/text.js';

type Rule = [ending: RegExp, replacement: string];

/** English and French, whatever the viewer's language, since captions are in the owner's. */
const COMMON_RULES: Rule[] = [
  [/([^s])s$/, '$1'],
  [/(s|x|z|ch|sh|o)es$/, '$1'],
  [/ies$/, 'y'],
  [/([^aeiou])y$/, '$1ies'],
  [/([lar])ves$/, '$1f'],
  [/ives$/, 'ife'],
  [/([lar])f$/, '$1ves'],
  [/ife$/, 'ives'],
  [/aux$/, 'al'],
  [/(au|eu|ou)x$/, '$1'],
  [/al$/, 'aux'],
];

/**
 * Only for those who read that language, since each would make other languages' names find too much. A plural
 * that only adds letters needs no rule from its singular: a word is found by its beginning.
 */
const OWN_RULES = new Map<string, Rule[]>(
  Object.entries({
    de: [
      [/e[nr]?$/, ''],
      [/(e[lr]?)n$/, '$1'],
    ],
    es: [
      [/([dlnr])es$/, '$1'],
      [/ces$/, 'z'],
      [/z$/, 'ces'],
    ],
    it: [
      [/h?i$/, 'o'],
      [/h?e$/, 'a'],
      [/i$/, 'e'],
      [/[oe]$/, 'i'],
      [/a$/, 'e'],
      [/([cg])o$/, '$1hi'],
      [/([cg])a$/, '$1he'],
    ],
    nl: [
      [/(en|'s)$/, ''],
      [/(.)\1en$/, '$1'],
      [/([aeou])([^aeiou])en$/, '$1$1$2'],
      [/([aeou])\1([^aeiou])$/, '$1$2en'],
      [/zen$/, 's'],
      [/ven$/, 'f'],
    ],
    pl: [
      [/[eiy]$/, ''],
      [/[eiy]$/, 'a'],
      [/a$/, 'y'],
      [/([gk])a$/, '$1i'],
    ],
    pt: [
      [/res$/, 'r'],
      [/[ao]es$/, 'ao'],
      [/ao$/, 'oes'],
      [/ao$/, 'aes'],
      [/([aeo])is$/, '$1l'],
      [/([aeo])l$/, '$1is'],
      [/ns$/, 'm'],
      [/m$/, 'ns'],
    ],
  }),
);

const IRREGULAR = new Map(
  Object.entries({
    child: 'children',
    foot: 'feet',
    goose: 'geese',
    man: 'men',
    mouse: 'mice',
    person: 'people',
    tooth: 'teeth',
    woman: 'women',
  }).flatMap(([one, many]): [string, string][] => [
    [one, many],
    [many, one],
  ]),
);

const MIN_STEM = 3;

const VIDEO_WORDS = ['video', 'videos', "video's", 'wideo', '動画', 'ビデオ', '视频', '影片'].map(
  foldForSearch,
);
/** Elsewhere this is as likely the film in a camera. */
const POLISH_VIDEO = /^film(ik)?[iy]?$/;

const primary = (language: string): string => language.toLowerCase().replace(/-.*/s, '');

/** Guesses at a word's singular or plural. */
export function otherNumbersOf(word: string, language: string): string[] {
  const rules = [...COMMON_RULES, ...(OWN_RULES.get(primary(language)) ?? [])];
  const guessed = rules.flatMap(([ending, other]) => (ending.test(word) ? word.replace(ending, other) : []));
  return [...guessed, IRREGULAR.get(word) ?? ''].filter(({ length }) => length >= MIN_STEM);
}

export function meansVideo(word: string, language: string): boolean {
  return VIDEO_WORDS.includes(word) || (primary(language) === 'pl' && POLISH_VIDEO.test(word));
}
