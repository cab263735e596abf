/** A directive, or several. What is false or undefined is left out. */
export type Lines = string | false | undefined | readonly Lines[];

function flatten(lines: Lines): string[] {
  if (typeof lines === 'string') return [lines];
  return lines ? lines.flatMap(flatten) : [];
}

export function block(head: string, ...body: Lines[]): string[] {
  return [`${head} {`, ...flatten(body).map((line) => line && `  ${line}`), '}'];
}

export function text(...lines: Lines[]): string {
  return `${flatten(lines).join('\n')}\n`;
}

export function quoted(value: string): string {
  return `"${value.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`;
}

/** nginx cannot escape a `$`, so a variable holds one. */
export const DOLLAR = block('geo $vitrine_dollar', 'default "$";');

/** For the directives that read variables. It needs DOLLAR. */
export function literal(value: string): string {
  return quoted(value).replaceAll('$', () => '${vitrine_dollar}');
}
