import { LRUCache } from 'lru-cache';
import type { View } from '../view/view.js';
import { type Body, packBody, type PackedBody } from './send-body.js';

/** About 2,000 pages of 200 photos. */
const MAX_BYTES = 16_000_000;

/**
 * Rendered pages, each for one View. A View is replaced whenever anything that its viewer sees changes,
 * so nothing here is ever invalidated, and nothing passes from one viewer to another.
 */
export class PageCache {
  /** Numbers stand for views, so that a kept page does not keep its view's library in memory. */
  readonly #numbers = new WeakMap<View, number>();
  #lastNumber = 0;
  readonly #bodies = new LRUCache<string, PackedBody>({
    maxSize: MAX_BYTES,
    sizeCalculation: (body, key) => body.gzip.length + key.length * 2 + 400,
  });

  /** `variant` must name all that the page depends on beside the view. */
  async get(view: View, variant: string, make: () => Body | Promise<Body>): Promise<PackedBody> {
    if (!this.#numbers.has(view)) this.#numbers.set(view, (this.#lastNumber += 1));
    const key = `${this.#numbers.get(view)} ${variant}`;
    let body = this.#bodies.get(key);
    if (!body) this.#bodies.set(key, (body = packBody(await make())));
    return body;
  }
}
