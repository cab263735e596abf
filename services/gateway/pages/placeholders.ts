import type { View, VisiblePhoto } from '../view/view.js';

/** Users' text cannot match this, since its `<` is escaped. */
const MARKED = /<img data-blur="(\d+)"/;

/** The value of `data-blur`, which must be an image's first attribute. A blur would show through a transparent photo. */
export function blurOf({ id, transparent }: VisiblePhoto): number | undefined {
  return transparent ? undefined : id;
}

/**
 * Puts placeholders in the place of the ids from `blurOf`. So a page asks for all of its placeholders at once,
 * and no component has to wait. It is `complete` unless some are not made yet.
 */
export async function withPlaceholders(
  view: View,
  html: string,
): Promise<{ html: string; complete: boolean }> {
  // Every second part is an id.
  const parts = html.split(MARKED);
  const found = await view.placeholders(parts.filter((_part, index) => index % 2 === 1).map(Number));
  let complete = true;
  for (let index = 1; index < parts.length; index += 2) {
    const placeholder = found.get(Number(parts[index]));
    complete &&= placeholder !== undefined;
    parts[index] = placeholder ? `<img data-blur="${placeholder}"` : '<img';
  }
  return { html: parts.join(''), complete };
}
