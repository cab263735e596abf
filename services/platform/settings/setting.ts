import { z } from 'zod';

/** One setting. Each package declares its own, in a record keyed by the variable's name. */
export interface Setting<T> {
  /** One or two sentences for the settings reference. */
  about: string;
  /** What a right value looks like, to follow "expected". */
  expected: string;
  /** Takes a variable's text, or a value from the YAML file. */
  schema: z.ZodType<NonNullable<T>>;
  /** The value when it is not given. */
  fallback: T;
  /** Its value never shows in a message. */
  secret?: boolean;
  /** Sees it beside the other settings that the process reads, and returns a sentence if they clash. */
  check?(value: T, others: Readonly<Record<string, unknown>>): string | undefined;
}

export type SettingGroup = Record<string, Setting<unknown>>;
export type SettingsOf<G extends SettingGroup> = { readonly [K in keyof G]: G[K]['fallback'] };

/** The message of a fault about which there is no more to say than what was expected and what came. */
export const WRONG_VALUE = 'wrong value';

/** YAML reads `2024` and `true` as other types than text. */
const scalar = z.union([z.string(), z.number(), z.boolean()]).transform(String);

/** A setting that is undefined when not given. `parse` throws, or returns undefined, on a wrong value. */
export function parsed<T>(
  expected: string,
  parse: (text: string) => T | undefined,
  about: string,
): Setting<T | undefined> {
  const schema = scalar.transform((value, context) => {
    try {
      const result = parse(value);
      if (result !== undefined && result !== null) return result;
    } catch {
      // Reported below, in the words of `expected`.
    }
    context.addIssue({ code: 'custom', message: WRONG_VALUE });
    return z.NEVER;
  });
  return { about, expected, schema, fallback: undefined };
}

export function withDefault<T>(fallback: T, setting: Setting<T | undefined>): Setting<T> {
  return { ...setting, fallback };
}

export function text(about: string): Setting<string | undefined> {
  return parsed('text', (value) => value, about);
}

export function secret(minLength: number, about: string): Setting<string | undefined> {
  const expected = minLength > 1 ? `${minLength} characters or more, on one line` : 'text on one line';
  const parse = (given: string): string | undefined => {
    const value = given.trim();
    return value.length >= minLength && !/[\r\n]/.test(value) ? value : undefined;
  };
  return { ...parsed(expected, parse, about), secret: true };
}

export function integer(min: number, max: number, about: string): Setting<number | undefined> {
  const parse = (value: string): number | undefined =>
    /^\s*\d+\s*$/.test(value) && Number(value) >= min && Number(value) <= max ? Number(value) : undefined;
  return parsed(`a whole number from ${min} to ${max}`, parse, about);
}

/** Off unless given. */
export function flag(about: string): Setting<boolean> {
  return withDefault(
    false,
    parsed('true or false', (value) => z.stringbool().parse(value.trim()), about),
  );
}

export function choice<const T extends string>(values: readonly T[], about: string): Setting<T | undefined> {
  return parsed(
    `one of ${values.join(', ')}`,
    (given) => values.find((value) => value === given.trim()),
    about,
  );
}

export function httpUrl(about: string): Setting<URL | undefined> {
  const parse = (value: string): URL | undefined => {
    const url = new URL(value);
    return /^https?:$/.test(url.protocol) && !url.username && !url.search && !url.hash ? url : undefined;
  };
  return parsed('an http or https address with no password or query', parse, about);
}

/** A list or a map: JSON in a variable, and either that or plain YAML in the file. */
export function structured<T extends object>(
  expected: string,
  shape: z.ZodType<T>,
  about: string,
): Setting<T | undefined> {
  const schema = z.preprocess((value, context) => {
    if (typeof value !== 'string') return value;
    try {
      return JSON.parse(value) as unknown;
    } catch {
      context.addIssue({ code: 'custom', message: 'it is not JSON, where a backslash is written twice' });
      return z.NEVER;
    }
  }, shape);
  return { about, expected, schema, fallback: undefined };
}
