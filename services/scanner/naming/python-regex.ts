import {
  characterSet,
  Cursor,
  escapedCharacter,
  literal,
  namedClass,
  PatternError,
} from './python-characters.js';

export interface Pattern {
  /** The names of its groups. */
  names: string[];
  /** As Python's `re.match`: from the start. Gives the named groups that took part. */
  match(text: string): Record<string, string> | undefined;
}

const QUANTIFIER = /^(?:[*+?]|\{(?=[\d,])(\d*)(,?)(\d*)\})/;

/** Rewrites a pattern of Python's `re` for JavaScript, where group N is named gN. */
class Translator {
  readonly names = new Map<string, number>();
  readonly #cursor: Cursor;
  /** Whether case is ignored by spelling out both, because only a part of the pattern ignores it. */
  readonly #spellCases: boolean;
  readonly #open = new Set<number>();
  /** The groups that something refers to, and where. */
  readonly #referred = new Map<number, number>();
  #groups = 0;
  #atomics = 0;

  constructor(pattern: string) {
    this.#cursor = new Cursor(pattern);
    this.#spellCases = /\(\?[a-z-]*i[a-z-]*:|\(\?[a-z]*a/.test(pattern);
  }

  translate(): RegExp {
    let flags = '';
    for (;;) {
      this.#skipComments(flags);
      const more = this.#cursor.take(/^\(\?([aimsux]+)\)/)?.[1];
      if (!more) break;
      flags += more;
    }
    const source = this.#branches(flags).join('|');
    if (this.#cursor.peek() !== undefined) this.#fail('a ) closes nothing');
    for (const [group, index] of this.#referred) {
      if (group > this.#groups) this.#fail(`there is no group ${group}`, index);
    }
    // JavaScript cannot ask whether a group took part, so such a group also keeps the text's first character.
    const marked = source.replace(/@(\d+)@/g, (_all, group: string) =>
      this.#referred.has(Number(group)) ? `(?<=^(?=(?<m${group}>[^]?))[^]*)` : '',
    );
    return new RegExp(`^(?:${marked})`, flags.includes('i') && !this.#spellCases ? 'iu' : 'u');
  }

  #fail(problem: string, index = this.#cursor.index): never {
    throw new PatternError(problem, index);
  }

  #skipComments(flags: string): void {
    const comment = flags.includes('x') ? /^(?:[ \t-\r]|#[^\n]*|\(\?#[^)]*\))+/ : /^(?:\(\?#[^)]*\))+/;
    this.#cursor.take(comment);
  }

  #branches(flags: string): string[] {
    const branches: string[] = [];
    do {
      let branch = '';
      for (
        this.#skipComments(flags);
        !['|', ')', undefined].includes(this.#cursor.peek());
        this.#skipComments(flags)
      ) {
        branch += this.#repeated(flags);
      }
      branches.push(branch);
    } while (this.#cursor.take(/^\|/));
    return branches;
  }

  #repeated(flags: string): string {
    const start = this.#cursor.index;
    if (this.#cursor.take(QUANTIFIER)) this.#fail('there is nothing to repeat', start);
    const anchor = this.#anchor(flags);
    if (anchor) return anchor;
    const atom = this.#atom(flags);
    this.#skipComments(flags);
    const at = this.#cursor.index;
    const [written, least, comma, most] = this.#cursor.take(QUANTIFIER) ?? [];
    if (!written) return atom;
    if (most && Number(most) < Number(least)) this.#fail('a repeat has its least above its most', at);
    const manner = this.#cursor.take(/^[?+]/)?.[0];
    const count = least === undefined ? written : `{${least || 0}${comma}${most}}`;
    // JavaScript's own ? does not let a group take part if it matches nothing.
    const optional = manner === '?' ? `(?:|${atom})` : `(?:${atom}|)`;
    const repeat = count === '?' ? optional : `(?:${atom})${count}${manner === '?' ? '?' : ''}`;
    return manner === '+' ? this.#atomic(repeat) : repeat;
  }

  #atomic(source: string): string {
    const name = `a${(this.#atomics += 1)}`;
    return `(?=(?<${name}>${source}))\\k<${name}>`;
  }

  #anchor(flags: string): string | undefined {
    const [written] = this.#cursor.take(/^(?:[$^]|\\[AZzbB])/) ?? [];
    const lines = flags.includes('m');
    const word = namedClass('w', { ascii: flags.includes('a'), bothCases: false });
    const edge = `(?<=${word})(?!${word})|(?<!${word})(?=${word})`;
    const anchors: Record<string, string> = {
      '^': lines ? '(?<![^\\n])' : '^',
      $: lines ? '(?![^\\n])' : '(?=\\n?$)',
      '\\A': '^',
      '\\Z': '$',
      '\\z': '$',
      '\\b': `(?:${edge})`,
      '\\B': `(?!${edge})`,
    };
    return written && anchors[written];
  }

  #atom(flags: string): string {
    const start = this.#cursor.index;
    const style = { ascii: flags.includes('a'), bothCases: this.#spellCases && flags.includes('i') };
    const character = this.#cursor.next() ?? '';
    if (character === '.') return flags.includes('s') ? '[^]' : '[^\\n]';
    if (character === '[') return characterSet(this.#cursor, style);
    if (character === '(') return this.#group(flags, start);
    if (character !== '\\') return literal(character.codePointAt(0) ?? 0, style);
    const letter = this.#cursor.take(/^[dwsDWS]/)?.[0];
    if (letter) return namedClass(letter, style);
    const group = this.#cursor.take(/^(?![0-7]{3})[1-9]\d?/)?.[0];
    return group ? this.#backReference(Number(group), start) : literal(escapedCharacter(this.#cursor), style);
  }

  /** Matches, without taking anything, where a group has not taken part. */
  #unset(group: number, index: number): string {
    this.#referred.set(group, index);
    return `[^]*$\\k<m${group}>`;
  }

  #backReference(group: number, index: number): string {
    if (group > this.#groups || this.#open.has(group)) this.#fail(`group ${group} has not ended yet`, index);
    return `(?!${this.#unset(group, index)})\\k<g${group}>`;
  }

  #numberOf(name: string, index: number): number {
    return this.names.get(name) ?? this.#fail(`there is no group named ${name} before this`, index);
  }

  #group(flags: string, start: number): string {
    const branches = (inner = flags): string[] => {
      const found = this.#branches(inner);
      return this.#cursor.take(/^\)/) ? found : this.#fail('a ( is never closed', start);
    };
    const take = (opening: RegExp): string[] => this.#cursor.take(opening)?.slice(1) ?? [];

    const [name] = take(/^\?P<([\p{ID_Start}_]\p{ID_Continue}*)>/u);
    if (name !== undefined || this.#cursor.peek() !== '?') {
      const group = (this.#groups += 1);
      if (name && this.names.has(name)) this.#fail(`two groups are named ${name}`, start);
      if (name) this.names.set(name, group);
      this.#open.add(group);
      const body = branches().join('|');
      this.#open.delete(group);
      return `(?<g${group}>${body})@${group}@`;
    }
    const [reference] = take(/^\?P=([^)]*)\)/);
    if (reference !== undefined) return this.#backReference(this.#numberOf(reference, start), start);
    const [kind] = take(/^\?(<?[=!]|>)/);
    if (kind) return kind === '>' ? this.#atomic(branches().join('|')) : `(?${kind}${branches().join('|')})`;
    const [condition] = take(/^\?\(([^)]*)\)/);
    if (condition !== undefined) {
      const group = /^[1-9]\d*$/.test(condition) ? Number(condition) : this.#numberOf(condition, start);
      const unset = this.#unset(group, start);
      const [yes, no = '', third] = branches();
      if (third !== undefined) this.#fail('a condition has more than two branches', start);
      return `(?:(?!${unset})${yes}|(?=${unset})${no})`;
    }
    const [on, off = ''] = take(/^\?([aimsux]*)(?:-([imsx]+))?:/);
    if (on !== undefined) {
      const dropped = on.includes('u') ? `${off}a` : off;
      return `(?:${branches([...flags, ...on].filter((flag) => !dropped.includes(flag)).join('')).join('|')})`;
    }
    if (this.#cursor.take(/^\?[aimsux]+\)/)) this.#fail('flags such as (?i) must come first', start);
    return this.#fail('this kind of group is not known; a named one is written (?P<name>…)', start);
  }
}

/** Throws a PatternError that says what is wrong, and where. */
export function compilePython(pattern: string): Pattern {
  const translator = new Translator(pattern);
  const expression = translator.translate();
  const groups = Array.from(translator.names, ([name, number]) => [name, `g${number}`] as const);
  return {
    names: [...translator.names.keys()],
    match(text) {
      const found = expression.exec(text);
      if (!found) return undefined;
      const captures: Record<string, string> = {};
      for (const [name, group] of groups) {
        const value = found.groups?.[group];
        if (value !== undefined) captures[name] = value;
      }
      return captures;
    },
  };
}
