import { fetchPage } from './fetch-page.js';

const FOCUSABLE = 'a, button';

function replace(region: HTMLElement, fresh: HTMLElement): void {
  const focused = Array.from(region.querySelectorAll(FOCUSABLE)).findIndex(
    (each) => each === document.activeElement,
  );
  region.replaceWith(fresh);
  fresh.querySelectorAll<HTMLElement>(FOCUSABLE)[focused]?.focus({ preventScroll: true });
}

/** Keeps the page's live region up to date for as long as the server marks it with an interval. */
export async function followProgress(): Promise<void> {
  for (;;) {
    const region = document.getElementById('live');
    if (!region?.dataset.every) return;
    await new Promise((resolve) => setTimeout(resolve, Number(region.dataset.every)));
    if (document.hidden) continue;
    const fresh = (await fetchPage(location.href))?.getElementById('live');
    if (fresh && !fresh.isEqualNode(region)) replace(region, fresh);
  }
}
