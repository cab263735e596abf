/** The part of Python's `re` that stands for one character: escapes and sets. */

export class PatternError extends Error {
  /** `index` counts characters from 0. */
  constructor(problem: string, index: number) {
    super(`${problem}, at character ${index + 1}`);
    this.name = 'PatternError';
  }
}

/** A place in a pattern, by characters as Python counts them. */
export class Cursor {
  index = 0;
  readonly #characters: string[];

  constructor(pattern: string) {
    this.#characters = [...pattern];
  }

  /** Takes what an expression that starts with ^ matches here. */
  take(expected: RegExp): RegExpExecArray | undefined {
    const match = expected.exec(this.#characters.slice(this.index).join('')) ?? undefined;
    this.index += [...(match?.[0] ?? '')].length;
    return match;
  }

  peek(): string | undefined {
    return this.#characters[this.index];
  }

  next(): string | undefined {
    return this.#characters[this.index++];
  }
}

export interface CharacterFlags {
  ascii: boolean;
  /** Spell out both cases, where the expression as a whole cannot ignore case. */
  bothCases: boolean;
}

const CLASSES: Record<string, [unicode: string, ascii: string]> = {
  d: ['\\p{Nd}', '0-9'],
  w: ['\\p{L}\\p{N}_', 'a-zA-Z0-9_'],
  s: ['\\p{White_Space}\\x1c-\\x1f', ' \\t-\\r'],
};
const CONTROLS: Record<string, number> = { a: 7, b: 8, f: 12, n: 10, r: 13, t: 9, v: 11 };
/** No letter beyond this one has another case. */
const LAST_CASED = 0x1e943;

const spell = (code: number): string => `\\u{${code.toString(16)}}`;

/** \d, \w or \s, or its opposite for a capital. */
export function namedClass(letter: string, { ascii }: CharacterFlags): string {
  const members = CLASSES[letter.toLowerCase()]?.[ascii ? 1 : 0];
  return `[${letter in CLASSES ? '' : '^'}${members}]`;
}

function range(first: number, last: number, { ascii, bothCases }: CharacterFlags): string {
  let members = first === last ? spell(first) : `${spell(first)}-${spell(last)}`;
  for (let code = first; bothCases && code <= Math.min(last, ascii ? 0x7f : LAST_CASED); code++) {
    const character = String.fromCodePoint(code);
    for (const other of [character.toLowerCase(), character.toUpperCase()]) {
      if (other !== character && [...other].length === 1) members += other;
    }
  }
  return members;
}

export function literal(code: number, flags: CharacterFlags): string {
  return flags.bothCases ? `[${range(code, code, flags)}]` : spell(code);
}

/** The character that an escape stands for. The backslash has been taken. */
export function escapedCharacter(cursor: Cursor): number {
  const start = cursor.index - 1;
  const hex = cursor.take(/^(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4})/);
  if (hex) return parseInt(hex[0].slice(1), 16);
  const octal = cursor.take(/^[0-7]{1,3}/);
  if (octal && parseInt(octal[0], 8) > 0xff) throw new PatternError('an octal escape is over \\377', start);
  if (octal) return parseInt(octal[0], 8);
  const character = cursor.next();
  if (character === undefined) throw new PatternError('a backslash ends the pattern', start);
  if (character === 'N') throw new PatternError('\\N{…} is not supported: write the character itself', start);
  const control = CONTROLS[character];
  if (control === undefined && /[a-zA-Z\d]/.test(character)) {
    throw new PatternError(`\\${character} is not a known escape`, start);
  }
  return control ?? character.codePointAt(0) ?? 0;
}

/** A set in square brackets. The opening one has been taken. */
export function characterSet(cursor: Cursor, flags: CharacterFlags): string {
  const start = cursor.index - 1;
  const negated = cursor.take(/^\^/) !== undefined;
  let members = '';
  const classes: string[] = [];

  function member(): number | string {
    const letter = cursor.take(/^\\([dwsDWS])/)?.[1];
    if (letter) return namedClass(letter, flags);
    const character = cursor.next();
    if (character === undefined) throw new PatternError('a [ is never closed', start);
    return character === '\\' ? escapedCharacter(cursor) : (character.codePointAt(0) ?? 0);
  }

  // A ] that comes first is a member.
  do {
    const at = cursor.index;
    const first = member();
    if (cursor.take(/^-(?=[^\]])/)) {
      const last = member();
      if (typeof first === 'string' || typeof last === 'string' || last < first) {
        throw new PatternError('a range of characters is not in order', at);
      }
      members += range(first, last, flags);
    } else if (typeof first === 'number') members += range(first, first, flags);
    else if (first.startsWith('[^')) classes.push(first);
    else members += first.slice(1, -1);
  } while (!cursor.take(/^\]/));

  if (classes.length === 0) return `[${negated ? '^' : ''}${members}]`;
  return `(?:(?${negated ? '!' : '='}[${members}]|${classes.join('|')})[^])`;
}
