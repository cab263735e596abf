import { fetchPart } from '../visitor/elements.js';
import type { Tiles } from '../visitor/sequence.js';

/** One page of the timeline, as the server sent it. */
export interface LoadedPage {
  url: string;
  /** Stays in the document. While the page is far from view, it is empty and keeps its height. */
  element: HTMLElement;
  /** The index of its first tile. */
  start: number;
  count: number;
  /** Unset while it is empty. */
  tiles: HTMLElement[] | undefined;
}

/** How many photos are newer than a page is not known, so a page in the middle leaves room for any number. */
const MIDDLE = 2 ** 24;
/** Pages on each side of the one in view that keep their tiles. */
const KEPT = 2;

const tilesIn = (element: HTMLElement): HTMLElement[] => Array.from(element.querySelectorAll('.tile'));

/** Makes a change, and scrolls so that what the visitor looks at stays where it is. */
function keepInPlace(element: HTMLElement, change: () => void): void {
  const before = element.getBoundingClientRect().top;
  change();
  const moved = element.getBoundingClientRect().top - before;
  if (Math.abs(moved) >= 1) scrollBy(0, moved);
}

/** A day that goes on from the page before needs no second heading. */
function joinDays(newer: LoadedPage | undefined, older: LoadedPage | undefined): void {
  const last = newer?.element.querySelector<HTMLElement>('.day:last-child');
  const first = older?.element.querySelector<HTMLElement>('.day');
  if (!last || !first || last.dataset.date !== first.dataset.date) return;
  last.classList.add('continues');
  first.classList.add('continued');
}

/** The run of pages that the visitor has been through. Only a few of them hold their tiles at any time. */
export class Pages implements Tiles {
  readonly #holder: HTMLElement;
  readonly #onChange: () => void;
  readonly #fetching = new Map<string, Promise<boolean>>();
  #pages: [LoadedPage, ...LoadedPage[]];

  constructor(holder: HTMLElement, element: HTMLElement, onChange: () => void) {
    this.#holder = holder;
    this.#onChange = onChange;
    this.#pages = [this.#only(location.pathname + location.search, element)];
  }

  get newest(): LoadedPage {
    return this.#pages[0];
  }

  get oldest(): LoadedPage {
    return this.#pages[this.#pages.length - 1] ?? this.newest;
  }

  get newerUrl(): string | undefined {
    return this.newest.element.dataset.newer;
  }

  get olderUrl(): string | undefined {
    return this.oldest.element.dataset.older;
  }

  get first(): number {
    return this.newest.start - (this.newerUrl ? 1 : 0);
  }

  get total(): number {
    return this.oldest.start + this.oldest.count + (this.olderUrl ? 1 : 0);
  }

  /** The page that lies this far below the top of the window. */
  pageAt(y: number): LoadedPage {
    return this.#pages.find(({ element }) => element.getBoundingClientRect().bottom > y) ?? this.oldest;
  }

  at(index: number): HTMLElement | undefined {
    const page = this.#pageOf(index);
    return page?.tiles?.[index - page.start];
  }

  indexOf(tile: HTMLElement): number {
    const page = this.#pages.find(({ element }) => element.contains(tile));
    return page?.tiles ? page.start + page.tiles.indexOf(tile) : -1;
  }

  positionOf(index: number): string {
    return this.at(index)?.closest<HTMLElement>('.day')?.dataset.label ?? '';
  }

  async load(index: number): Promise<HTMLElement | undefined> {
    const page = this.#pageOf(index);
    if (page) await this.fill(page);
    else await (index < this.newest.start ? this.addNewer() : this.addOlder());
    const loaded = this.#pageOf(index);
    if (loaded) this.keepAround(loaded);
    return this.at(index);
  }

  /** Like the methods below, it gives false if the page cannot be had. */
  addOlder(): Promise<boolean> {
    const { oldest } = this;
    return this.#fetch(this.olderUrl, (url, element) => {
      const tiles = tilesIn(element);
      this.#holder.append(element);
      this.#pages.push({ url, element, start: oldest.start + oldest.count, count: tiles.length, tiles });
      joinDays(oldest, this.oldest);
    });
  }

  addNewer(): Promise<boolean> {
    const { newest } = this;
    return this.#fetch(this.newerUrl, (url, element) => {
      const tiles = tilesIn(element);
      keepInPlace(this.pageAt(0).element, () => {
        this.#holder.prepend(element);
        this.#pages.unshift({ url, element, start: newest.start - tiles.length, count: tiles.length, tiles });
        joinDays(this.newest, newest);
      });
    });
  }

  fill(page: LoadedPage): Promise<boolean> {
    return this.#fetch(page.tiles ? undefined : page.url, (_url, element) => {
      const index = this.#pages.indexOf(page);
      keepInPlace(this.pageAt(innerHeight / 2).element, () => {
        page.element.replaceChildren(...Array.from(element.children));
        page.element.style.height = '';
        page.tiles = tilesIn(page.element);
        joinDays(this.#pages[index - 1], page);
        joinDays(page, this.#pages[index + 1]);
      });
    });
  }

  /** Starts again from this page. */
  restart(url: string, element: HTMLElement): void {
    this.#fetching.clear();
    this.#holder.replaceChildren(element);
    this.#pages = [this.#only(url, element)];
    this.#onChange();
  }

  /** Empties the pages that are far from this one. */
  keepAround(centre: LoadedPage): void {
    const at = this.#pages.indexOf(centre);
    this.#pages.forEach((page, index) => {
      if (!page.tiles || Math.abs(index - at) <= KEPT) return;
      page.element.style.height = `${page.element.getBoundingClientRect().height}px`;
      page.element.replaceChildren();
      page.tiles = undefined;
    });
  }

  #only(url: string, element: HTMLElement): LoadedPage {
    const tiles = tilesIn(element);
    return { url, element, start: element.dataset.newer ? MIDDLE : 0, count: tiles.length, tiles };
  }

  #pageOf(index: number): LoadedPage | undefined {
    return this.#pages.find(({ start, count }) => index >= start && index < start + count);
  }

  /** Fetches a page once, however many ask. One that comes after a restart is dropped. */
  #fetch(url: string | undefined, take: (url: string, element: HTMLElement) => void): Promise<boolean> {
    if (!url) return Promise.resolve(true);
    const pages = this.#pages;
    const fetching =
      this.#fetching.get(url) ??
      fetchPart(url, '.days').then((element) => {
        if (pages !== this.#pages) return true;
        this.#fetching.delete(url);
        if (!element) return false;
        for (const image of Array.from(element.querySelectorAll('img'))) image.loading = 'lazy';
        take(url, element);
        this.#onChange();
        return true;
      });
    this.#fetching.set(url, fetching);
    return fetching;
  }
}
