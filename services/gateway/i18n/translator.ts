import type { IncomingMessage } from 'node:http';

type Values = Record<string, string | number>;

/** English text is its own key. Write it as a plain literal, with `{name}` for values, so that tests find it. */
export interface Translator {
  (text: string, values?: Values): string;
  /** `{count}` stands for the number. */
  plural(count: number, one: string, other: string, values?: Values): string;
  /** Of `2023-01-31`, or of a wall-clock time such as `2023-01-31T19:12:43`. */
  date(value: string): string;
  /** Of milliseconds since 1970, with its time of day. */
  moment(at: number): string;
  bytes(size: number): string;
  language: string;
}

const fill = (text: string, values: Values = {}): string =>
  text.replace(/\{(\w+)\}/g, (whole, name: string) => String(values[name] ?? whole));

const english: Translator = Object.assign((text: string, values?: Values) => fill(text, values), {
  plural: (count: number, one: string, other: string, values?: Values) =>
    fill(count === 1 ? one : other, { count, ...values }),
  date: (value: string) => value,
  moment: (at: number) => new Date(at).toISOString(),
  bytes: (size: number) => `${size} B`,
  language: 'en',
});

export function translatorFor(_request: IncomingMessage): Translator {
  return english;
}
