import { fetchPart, required } from '../visitor/elements.js';
import { attachLightbox } from '../visitor/lightbox-history.js';
import { followMonths } from './months.js';
import { Pages } from './pages.js';

/** Pages are fetched when they come within this many window heights. */
const SCREENS_AHEAD = 2;
const REMEMBER_AFTER_MS = 200;
/** What lies this far below the top of the window, just under the bar of months, counts as in view. */
const READING_LINE = 80;

/** Joins the timeline's pages as one scrolls, and keeps the address on the page in view, for Back and a reload. */
export function scrollTimeline(holder: HTMLElement): void {
  const home = location.pathname;
  const newer = required<HTMLAnchorElement>(document, '.newer-photos');
  const older = required<HTMLAnchorElement>(document, '.older-photos');
  const menu = document.querySelector<HTMLDetailsElement>('details.months');
  const pages = new Pages(holder, required(holder, '.days'), update);
  const showMonth = menu && followMonths(menu, (url) => void jump(url));
  let jumpingTo: string | undefined;
  let timer = 0;
  const inLightbox = (): boolean => location.pathname !== home;

  function rememberPlace(): void {
    if (inLightbox()) return;
    const { url, element } = pages.pageAt(READING_LINE);
    history.replaceState({ top: element.getBoundingClientRect().top }, '', url);
  }

  async function fetchNearPages(): Promise<void> {
    const ahead = SCREENS_AHEAD * innerHeight;
    const near = [-ahead, READING_LINE, innerHeight + ahead].map((y) => pages.fill(pages.pageAt(y)));
    const atEnd = holder.getBoundingClientRect().bottom < innerHeight + ahead;
    // If the next page cannot be fetched, the plain link leads to it, or to the page that says why not.
    if (atEnd) older.hidden = await pages.addOlder();
    await Promise.all(near);
  }

  function update(): void {
    newer.href = pages.newerUrl ?? '';
    newer.hidden = !pages.newerUrl;
    older.href = pages.olderUrl ?? '';
    document.body.classList.toggle('growing', pages.olderUrl !== undefined);
    if (inLightbox()) return;
    const page = pages.pageAt(READING_LINE);
    const days = Array.from(page.element.querySelectorAll<HTMLElement>('.day'));
    const day = days.find((each) => each.getBoundingClientRect().bottom > READING_LINE);
    showMonth?.(day?.dataset.month ?? '');
    pages.keepAround(page);
    void fetchNearPages();
  }

  async function jump(url: string): Promise<void> {
    jumpingTo = url;
    const element = await fetchPart(url, '.days');
    if (jumpingTo !== url) return;
    if (!element) return location.assign(url);
    document.querySelector('.on-this-day')?.remove();
    scrollTo(0, 0);
    pages.restart(url, element);
    rememberPlace();
  }

  async function reveal(index: number): Promise<void> {
    const tile = await pages.load(index);
    const { top = 0, bottom = 0 } = tile?.getBoundingClientRect() ?? {};
    if (bottom < READING_LINE || top > innerHeight) tile?.scrollIntoView({ block: 'center' });
    tile?.focus({ preventScroll: true });
  }

  async function showNewer(): Promise<void> {
    const { start } = pages.newest;
    if (await pages.addNewer()) await reveal(start - 1);
    else location.assign(newer.href);
  }

  async function restorePlace(top: number): Promise<void> {
    // The page alone may be too short to scroll that far.
    if (holder.offsetHeight + top < innerHeight) await pages.addOlder();
    scrollBy(0, holder.getBoundingClientRect().top - top);
  }

  newer.addEventListener('click', (event) => {
    event.preventDefault();
    void showNewer();
  });
  addEventListener('scroll', () => {
    update();
    clearTimeout(timer);
    timer = setTimeout(rememberPlace, REMEMBER_AFTER_MS);
  });
  addEventListener('resize', update);
  older.hidden = true;
  history.scrollRestoration = 'manual';
  const { top } = (history.state ?? {}) as { top?: number };
  attachLightbox(holder, pages, { beforeOpen: rememberPlace, returnTo: reveal });
  update();
  if (top !== undefined) void restorePlace(top);
}
