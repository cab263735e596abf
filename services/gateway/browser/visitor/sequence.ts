import { fetchPart } from './elements.js';

/** The tiles that the lightbox goes through. */
export interface Tiles {
  /** The lowest index that may have a tile. */
  readonly first: number;
  /** One more than the highest. */
  readonly total: number;
  at(index: number): HTMLElement | undefined;
  indexOf(tile: HTMLElement): number;
  /** Gives nothing if the tile's page cannot be had. It is then asked for again the next time. */
  load(index: number): Promise<HTMLElement | undefined>;
  /** Tells the visitor where they are. */
  positionOf(index: number): string;
}

/** All the tiles of an album or a search, of which a page holds only some. The rest are fetched when needed. */
export class Sequence implements Tiles {
  readonly first = 0;
  /** The index of the first tile that the page came with. */
  readonly offset: number;
  readonly total: number;
  readonly pageSize: number;
  readonly #pageUrl: string;
  readonly #tiles: (HTMLElement | undefined)[] = [];
  readonly #fetching = new Map<number, Promise<void>>();

  constructor(holder: HTMLElement) {
    const { offset, total, pageSize, pageUrl = '' } = holder.dataset;
    this.offset = Number(offset);
    this.total = Number(total);
    this.pageSize = Number(pageSize);
    this.#pageUrl = pageUrl;
    this.#take(holder);
  }

  at(index: number): HTMLElement | undefined {
    return this.#tiles[index];
  }

  indexOf(tile: HTMLElement): number {
    return this.#tiles.indexOf(tile);
  }

  positionOf(index: number): string {
    return this.total > 1 ? `${index + 1} / ${this.total}` : '';
  }

  async load(index: number): Promise<HTMLElement | undefined> {
    if (this.#tiles[index] || index < 0 || index >= this.total) return this.#tiles[index];
    const page = Math.floor(index / this.pageSize) + 1;
    const fetching = this.#fetching.get(page) ?? this.#fetch(page);
    this.#fetching.set(page, fetching);
    await fetching;
    return this.#tiles[index];
  }

  async #fetch(page: number): Promise<void> {
    const grid = await fetchPart(`${this.#pageUrl}${page}`, '.grid');
    if (grid) this.#take(grid);
    this.#fetching.delete(page);
  }

  #take(holder: HTMLElement): void {
    const offset = Number(holder.dataset.offset);
    holder.querySelectorAll<HTMLElement>(':scope > *').forEach((tile, index) => {
      this.#tiles[offset + index] ??= tile;
    });
  }
}
