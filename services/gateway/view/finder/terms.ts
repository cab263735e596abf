// Turns the words of a search into what is looked for.
import { hashesOf } from '../../../media/album-index.js';
import { searchWords } from '../../../platform/text.js';
import { type DateWord, readDates } from './typed-dates.js';

const VIDEO_WORDS = ['video', 'videos'];
const MIN_STEM = 3;

/** English and French, whatever the viewer's language, since captions are in the owner's. */
const OTHER_NUMBERS: [ending: RegExp, replacement: string][] = [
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

const LETTER = /\p{L}/u;
const DIGIT = /\p{N}/u;
/** Scripts in which a word may start at any character. */
const UNSPACED =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}ー]/u;

export interface Spelling {
  text: string;
  /** A guessed singular or plural must be a whole word, or "Paris" would find "parish". */
  whole: boolean;
  hashes: number[];
}

/** One word of a search. Any one of its meanings will do. */
export interface Term {
  spellings: Spelling[];
  date: DateWord | undefined;
  video: boolean;
}

function spellingsOf(word: string): Spelling[] {
  const trimmed = word.replace(/^\p{P}+|\p{P}+$/gu, '') || word;
  const typed = new Set([word, trimmed, trimmed.replace(/(?<=\p{L})-(?=\p{L})/gu, ' ')]);
  const guessed = OTHER_NUMBERS.flatMap(([ending, other]) =>
    ending.test(trimmed) ? trimmed.replace(ending, other) : [],
  );
  guessed.push(IRREGULAR.get(trimmed) ?? '');
  return [...typed, ...guessed.filter(({ length }) => length >= MIN_STEM)].map((text) => ({
    text,
    whole: !typed.has(text),
    hashes: hashesOf(text),
  }));
}

/** The longest first, since that rules out most. */
export function termsOf(query: string, language: string): Term[] {
  const words = readDates(searchWords(query.replaceAll('\0', ' ').toWellFormed()), language);
  return [...new Map(words.map((each) => [each.word, each])).values()]
    .sort((a, b) => b.word.length - a.word.length)
    .map(({ word, date }) => ({ spellings: spellingsOf(word), date, video: VIDEO_WORDS.includes(word) }));
}

function isBoundary(text: string, at: number): boolean {
  const [before, after] = [text.charAt(at - 1), text.charAt(at)];
  if (DIGIT.test(before)) return !DIGIT.test(after);
  return !LETTER.test(before) || !LETTER.test(after) || UNSPACED.test(before) || UNSPACED.test(after);
}

/** Whether a spelling that was found at this place of a folded text counts. `inside` lets it start anywhere. */
export function countsAt(text: string, at: number, spelling: Spelling, inside: boolean): boolean {
  if (!spelling.whole) return inside || isBoundary(text, at);
  return isBoundary(text, at) && isBoundary(text, at + spelling.text.length);
}

export function isIn(text: string, { spellings }: Term, inside: boolean): boolean {
  for (const spelling of spellings) {
    for (let at = text.indexOf(spelling.text); at >= 0; at = text.indexOf(spelling.text, at + 1)) {
      if (countsAt(text, at, spelling, inside)) return true;
    }
  }
  return false;
}
