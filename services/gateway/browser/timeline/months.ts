import { required } from '../visitor/elements.js';
import { addScrubber, type ScrubberMonth } from './scrubber.js';

/**
 * Makes the list of months and the scrubber jump without loading the page again. The function that it gives
 * tells both which month is in view.
 */
export function followMonths(menu: HTMLDetailsElement, jump: (url: string) => void): (key: string) => void {
  const summary = required(menu, 'summary');
  const links = Array.from(menu.querySelectorAll<HTMLAnchorElement>('a[data-month]'));
  const months = links.map((link): ScrubberMonth => {
    const key = link.dataset.month ?? '';
    return { key, label: link.title, year: /^\d+/.exec(key)?.[0] ?? '', url: link.pathname + link.search };
  });
  const moveHandle = addScrubber(required(document, '.scrubber'), months, ({ url }) => jump(url));

  function close(): void {
    menu.open = false;
    summary.focus({ preventScroll: true });
  }

  menu.addEventListener('click', (event) => {
    const month = months[links.findIndex((link) => link === event.target)];
    if (!month || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    close();
    jump(month.url);
  });
  menu.addEventListener('keydown', ({ key }) => key === 'Escape' && close());
  menu.addEventListener('toggle', () => {
    const list = required(menu, 'nav');
    const current = menu.querySelector<HTMLElement>('[aria-current]');
    if (menu.open && current) list.scrollTop = current.offsetTop - list.clientHeight / 2;
  });
  document.addEventListener('pointerdown', ({ target }) => {
    if (target instanceof Node && !menu.contains(target)) menu.open = false;
  });

  return (key) => {
    const index = months.findIndex((month) => month.key === key);
    const month = months[index];
    if (!month) return;
    moveHandle(month);
    if (links[index]?.hasAttribute('aria-current')) return;
    menu.querySelector('[aria-current]')?.removeAttribute('aria-current');
    links[index]?.setAttribute('aria-current', 'true');
    required(summary, '.month-in-view').textContent = month.label;
  };
}
