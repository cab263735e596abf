// Turns the words of a search into what is looked for.
import { hashesOf } from '../../../media/album-index.js';
import { searchWords } from '../../../platform/text.js';
import { type DateWord, readDates } from './typed-dates.js';
import { meansVideo, otherNumbersOf } from './word-forms.js';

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

function spellingsOf(word: string, language: string): Spelling[] {
  const trimmed = word.replace(/^\p{P}+|\p{P}+$/gu, '') || word;
  const typed = new Set([word, trimmed, trimmed.replace(/(?<=\p{L})-(?=\p{L})/gu, ' ')]);
  return [...new Set([...typed, ...otherNumbersOf(trimmed, language)])].map((text) => ({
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
    .map(({ word, date }) => ({
      spellings: spellingsOf(word, language),
      date,
      video: meansVideo(word, language),
    }));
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
