const PLACEHOLDER = /\{(\w+)\}/g;
/** No service writes a longer sentence, and matching takes time that grows with the square of the length. */
const MAX_LENGTH = 2000;

interface Form {
  expression: RegExp;
  translation: string;
}

const fixedLength = (english: string): number => english.replace(PLACEHOLDER, '').length;

function formOf([english, translation]: [string, string]): Form {
  const source = english.replace(/[\\^$.*+?()[\]|]/g, '\\$&').replace(PLACEHOLDER, '(?<$1>.+?)');
  return { expression: new RegExp(`^${source}$`, 's'), translation };
}

/**
 * Translates sentences that arrive finished, from another service or a stored report, by recognising their
 * English form. Values stay as they are, except `{sentence}`, which is translated in its turn.
 */
export function relayer(errors: Readonly<Record<string, string>>): (sentence: string) => string {
  const forms = Object.entries(errors)
    .sort(([a], [b]) => fixedLength(b) - fixedLength(a))
    .map(formOf);
  return function relay(sentence: string): string {
    for (const { expression, translation } of sentence.length <= MAX_LENGTH ? forms : []) {
      const match = expression.exec(sentence);
      if (!match) continue;
      return translation.replace(PLACEHOLDER, (whole, name: string) => {
        const value = match.groups?.[name] ?? whole;
        return name === 'sentence' ? relay(value) : value;
      });
    }
    return sentence;
  };
}
