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

/** A new element with a class, and text or other elements in it. */
export function create(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const element = Object.assign(document.createElement(tag), { className });
  element.append(...children);
  return element;
}

/** An answer of the gallery, or nothing when it cannot be had or `signal` ends the wait. */
export async function fetchJson<T>(url: string, signal?: AbortSignal): Promise<T | undefined> {
  try {
    const response = await fetch(url, { signal });
    return response.ok ? ((await response.json()) as T) : undefined;
  } catch {
    return undefined;
  }
}
