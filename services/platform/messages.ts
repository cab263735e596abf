/** A sentence for a person, in a form that can be stored or sent, and then worded in any language. */
export interface CodedMessage {
  /** It never changes its meaning. It is empty in what an earlier release stored or sent. */
  code: string;
  parameters: Record<string, string>;
  /** In English. */
  message: string;
}

/** A sentence with `{name}` for each parameter. Of two forms, the parameter `count` chooses one. */
export type Template = string | { one: string; other: string };

type NamesIn<T> = T extends { other: infer Other }
  ? NamesIn<Other>
  : T extends `${string}{${infer Name}}${infer Rest}`
    ? Name | NamesIn<Rest>
    : never;

/** The argument that fills a template. A template without parameters needs none. */
export type ValuesFor<T, Extra = unknown> = [NamesIn<T>] extends [never]
  ? [values?: Extra]
  : [values: Record<NamesIn<T>, string | number> & Extra];

/** Parameters travel in gRPC metadata and in stored reports, and may come from a user or a file. */
const MAX_PARAMETER_LENGTH = 1000;

export function codedMessage(code: string, template: Template, values: object = {}): CodedMessage {
  const given = values as Record<string, string | number>;
  const text = typeof template === 'string' ? template : template[given.count === 1 ? 'one' : 'other'];
  const parameters = Object.entries(given).map(([name, value]): [string, string] => [
    name,
    String(value).slice(0, MAX_PARAMETER_LENGTH).toWellFormed(),
  ]);
  // A value between quotes is escaped, so that it is plain where it ends.
  const message = text.replace(/"\{(\w+)\}"|\{(\w+)\}/g, (_whole, quoted?: string, plain?: string) =>
    quoted ? JSON.stringify(String(given[quoted])) : String(given[plain ?? '']),
  );
  return { code, parameters: Object.fromEntries(parameters), message };
}

/** For a sentence of an earlier release, which shows in English. */
export function uncoded(message: string): CodedMessage {
  return { code: '', parameters: {}, message };
}

/** Only the three fields, of an error or a record that has more. */
export function codedPartOf({ code, parameters, message }: CodedMessage): CodedMessage {
  return { code, parameters, message };
}

interface MessageMaker<Table> {
  <Code extends keyof Table & string>(code: Code, ...values: ValuesFor<Table[Code]>): CodedMessage;
  table: Table;
}

/** Makes the function that words a table's codes: for what is reported, and not thrown. */
export function defineMessages<const Table extends Record<string, Template>>(
  table: Table,
): MessageMaker<Table> {
  const make = (code: string, values?: unknown): CodedMessage =>
    codedMessage(code, table[code] as Template, values as object | undefined);
  return Object.assign(make, { table });
}
