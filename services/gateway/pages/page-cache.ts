import { LRUCache } from 'lru-cache';
import type { View } from '../view/view.js';
import { type Body, packBody, type PackedBody } from './send-body.js';

/** About 2,000 pages of 200 photos. */
const MAX_BYTES = 16_000_000;

/**
 * Rendered pages, each for one cache key of a View. That changes with anything that its viewer sees,
 * so nothing here is ever invalidated, and nothing passes from one viewer to another.
 */
export class PageCache {
  readonly #bodies = new LRUCache<string, PackedBody>({
    maxSize: MAX_BYTES,
    sizeCalculation: (body, key) => body.gzip.length + key.length * 2 + 400,
  });

  /** `variant` must name all that the page depends on beside the view. */
  async get(view: View, variant: string, make: () => Body | Promise<Body>): Promise<PackedBody> {
    const key = `${view.cacheKey} ${variant}`;
    let body = this.#bodies.get(key);
    if (!body) this.#bodies.set(key, (body = packBody(await make())));
    return body;
  }
}
