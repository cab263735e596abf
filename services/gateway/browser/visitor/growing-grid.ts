import type { Sequence } from './sequence.js';
import { settleRows } from './settled-rows.js';

/** Kept with the history entry, since a page that is loaded again is too short for the browser to scroll. */
interface Place {
  end: number;
  top: number;
}

export interface GrowingGrid {
  /** Brings a tile into view, and gives it the focus. */
  reveal: (index: number) => Promise<void>;
  rememberPlace: () => void;
}

const REMEMBER_AFTER_MS = 200;

/** Adds the next pages to a grid before the visitor scrolls to its end, and finds their place again after Back. */
export function growGrid(grid: HTMLElement, sequence: Sequence): GrowingGrid {
  const pager = grid.parentElement?.querySelector<HTMLElement>(':scope > .pager');
  const next = pager?.querySelector<HTMLAnchorElement>('[rel=next]');
  const home = location.pathname;
  let end = sequence.offset + grid.childElementCount;

  const watcher = new IntersectionObserver(
    (entries) => {
      if (entries.some((entry) => entry.isIntersecting)) void growTo(end);
    },
    { rootMargin: '200% 0px' },
  );

  /** What follows the grid stays hidden until the grid is whole: it would only be pushed away. */
  function follow(failed: boolean): void {
    watcher.disconnect();
    const growing = end < sequence.total && !failed;
    document.body.classList.toggle('growing', growing);
    if (growing && grid.lastElementChild) watcher.observe(grid.lastElementChild);
    if (!pager) return;
    // If a page cannot be fetched, the plain link leads to it, or to the page that says why not.
    pager.hidden = !failed;
    if (next) next.href = `${grid.dataset.pageUrl}${Math.floor(end / sequence.pageSize) + 1}`;
  }

  async function growTo(index: number): Promise<void> {
    const pages = Math.floor((index - end) / sequence.pageSize) + 1;
    if (pages < 1) return;
    await Promise.all(Array.from({ length: pages }, (_, n) => sequence.load(end + n * sequence.pageSize)));
    for (let tile = sequence.at(end); tile; tile = sequence.at((end += 1))) {
      tile.querySelector('img')?.setAttribute('loading', 'lazy');
      grid.append(tile);
    }
    settleRows(grid);
    follow(end <= index && end < sequence.total);
  }

  function rememberPlace(): void {
    const place: Place = { end, top: scrollY };
    if (location.pathname === home) history.replaceState({ place }, '');
  }

  async function restorePlace(): Promise<void> {
    const place = (history.state as { place?: Place } | null)?.place;
    if (place) {
      await growTo(place.end - 1);
      scrollTo(0, place.top);
    }
    let timer = 0;
    addEventListener('scroll', () => {
      clearTimeout(timer);
      timer = setTimeout(rememberPlace, REMEMBER_AFTER_MS);
    });
    addEventListener('click', rememberPlace, { capture: true });
  }

  history.scrollRestoration = 'manual';
  follow(false);
  void restorePlace();
  return {
    rememberPlace,
    async reveal(index) {
      await growTo(index);
      const tile = sequence.at(index);
      if (!tile?.isConnected) return;
      const { top, bottom } = tile.getBoundingClientRect();
      if (bottom < 0 || top > innerHeight) tile.scrollIntoView({ block: 'center' });
      tile.focus({ preventScroll: true });
    },
  };
}
