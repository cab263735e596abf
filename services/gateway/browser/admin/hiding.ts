import { fetchPage } from './fetch-page.js';

async function toggle(form: HTMLFormElement, tile: Element): Promise<void> {
  tile.setAttribute('aria-busy', 'true');
  const page = await fetchPage(form.action, { method: 'POST', body: new URLSearchParams({ tile: '1' }) });
  const fresh = page?.getElementById(tile.id);
  // Sent again as a plain form, it shows why it failed. Hiding and showing are safe to repeat.
  if (!fresh) return form.submit();
  const box = tile.querySelector('.select');
  if (box) fresh.querySelector('.select')?.replaceWith(box);
  tile.replaceWith(fresh);
  fresh.querySelector('button')?.focus({ preventScroll: true });
}

/** Hides or shows a photo without leaving the page. */
export function enhanceHiding(): void {
  document.addEventListener('submit', (event) => {
    const form = event.target as HTMLFormElement;
    const tile = form.closest('.tile');
    if (!tile) return;
    event.preventDefault();
    if (!tile.hasAttribute('aria-busy')) void toggle(form, tile);
  });
}
