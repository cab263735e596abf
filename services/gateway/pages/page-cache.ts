import { LRUCache } from 'lru-cache';
import type { View } from '../view/view.js';
import type { Body } from './send-body.js';

const MAX_BYTES = 24_000_000;

/**
 * Rendered pages, each for one View. A View is replaced whenever anything that its viewer sees changes,
 * so nothing here is ever invalidated, and nothing passes from one viewer to another.
 */
export class PageCache {
  /** Numbers stand for views, so that a kept page does not keep its view's library in memory. */
  readonly #numbers = new WeakMap<View, number>();
  #lastNumber = 0;
  readonly #bodies = new LRUCache<string, Body>({
    maxSize: MAX_BYTES,
    // With room for the compressed form, which is added later.
    sizeCalculation: (body, key) => Math.ceil(body.plain.length * 1.25) + key.length * 2 + 200,
  });

  /** `variant` must name all that the page depends on beside the view. */
  async get(view: View, variant: string, make: () => Body | Promise<Body>): Promise<Body> {
    if (!this.#numbers.has(view)) this.#numbers.set(view, (this.#lastNumber += 1));
    const key = `${this.#numbers.get(view)} ${variant}`;
    let body = this.#bodies.get(key);
    if (!body) this.#bodies.set(key, (body = await make()));
    return body;
  }
}
