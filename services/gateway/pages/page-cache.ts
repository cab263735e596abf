import { LRUCache } from 'lru-cache';
import type { View } from '../view/view.js';
import { type Body, packBody, type PackedBody } from './send-body.js';

/** About 2,000 pages of 200 photos. */
const MAX_BYTES = 16_000_000;
/** Placeholders arrive without changing any view, so a page that lacks some is kept no longer than this. */
const PROVISIONAL_MS = 30_000;

type Made = Body & { provisional?: boolean };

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
  async get(view: View, variant: string, make: () => Made | Promise<Made>): Promise<PackedBody> {
    const key = `${view.cacheKey} ${variant}`;
    const known = this.#bodies.get(key);
    if (known) return known;
    const made = await make();
    const body = packBody(made);
    this.#bodies.set(key, body, { ttl: made.provisional ? PROVISIONAL_MS : 0 });
    return body;
  }
}
