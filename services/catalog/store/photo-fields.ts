// What both databases derive from a photo in order to store it and look it up. These values are stored, so
// a change to how one is made needs a migration.
import type { Photo } from '../../generated/catalog.js';
import { folderOf } from '../../platform/storage/keys.js';
import { foldForSearch } from '../../platform/text.js';

/** Further terms would cost more to look up than the few photos that they rule out. */
const MAX_SEARCH_TERMS = 12;

export function folderOfPhoto({ original }: Photo): string {
  return folderOf(original?.key ?? '');
}

/** What a search looks through. Empty for a photo that none should find. */
export function searchTextOf({ media, missing }: Photo): string {
  if (!media || missing || (media.caption === '' && media.keywords.length === 0)) return '';
  const text = [media.caption, ...media.keywords].join(' ');
  return foldForSearch(text.replaceAll('\0', ' ').toWellFormed()).trim();
}

/**
 * What a text is indexed under: each character, and each run of three within a word. So a word is found
 * anywhere inside another, and in scripts that are written without spaces.
 */
export function termsOf(text: string): string[] {
  const terms = new Set<string>();
  for (const word of text.split(/\s+/)) {
    let first = '';
    let second = '';
    for (const third of word) {
      terms.add(third);
      if (first) terms.add(first + second + third);
      first = second;
      second = third;
    }
  }
  return [...terms];
}

/** Terms that a text has if it holds these words, the longest first. It may have them and still not match. */
export function termsToLookUp(words: readonly string[]): string[] {
  const terms = words.flatMap((word) => {
    const all = termsOf(word);
    const trigrams = all.filter((term) => Array.from(term).length > 1);
    return trigrams.length > 0 ? trigrams : all;
  });
  return [...new Set(terms)].sort((a, b) => b.length - a.length).slice(0, MAX_SEARCH_TERMS);
}
