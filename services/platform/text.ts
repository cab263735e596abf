/** The form in which searches compare text: without case or accents. */
export function foldForSearch(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/\p{Mn}/gu, '')
    .toUpperCase()
    .toLowerCase()
    .replaceAll('ς', 'σ')
    .replaceAll('œ', 'oe')
    .replaceAll('æ', 'ae')
    .replaceAll('ø', 'o')
    .replaceAll('ł', 'l')
    .replaceAll('’', "'");
}

export function searchWords(query: string): string[] {
  return foldForSearch(query).split(/\s+/).filter(Boolean);
}

/** Whether some texts hold every word of a search between them, whatever the case or accents. */
export function matcher(q: string): (...texts: string[]) => boolean {
  const words = searchWords(q);
  return (...texts) => {
    if (words.length === 0) return true;
    const folded = foldForSearch(texts.join(' '));
    return words.every((word) => folded.includes(word));
  };
}
