/** An element that the server always renders. */
export function required<T extends HTMLElement = HTMLElement>(root: ParentNode, selector: string): T {
  const element = root.querySelector<T>(selector);
  if (!element) throw new Error(`The page has no ${selector}`);
  return element;
}

/** A part of another page of the gallery, or nothing when that page cannot be had. */
export async function fetchPart(url: string, selector: string): Promise<HTMLElement | undefined> {
  try {
    const html = await (await fetch(url)).text();
    return (
      new DOMParser().parseFromString(html, 'text/html').querySelector<HTMLElement>(selector) ?? undefined
    );
  } catch {
    return undefined;
  }
}
