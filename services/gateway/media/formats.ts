import { LRUCache } from 'lru-cache';
import Negotiator from 'negotiator';
import type { Content } from '../../media/manifest.js';
import { browserFormat, formatFor, type ImageFormat, type Preset } from '../../media/renditions.js';

interface Accepted {
  webp: boolean;
  jpeg: boolean;
}

const byHeader = new LRUCache<string, Accepted>({ max: 100 });

function acceptedBy(accept: string): Accepted {
  let accepted = byHeader.get(accept);
  if (!accepted) {
    const negotiator = new Negotiator({ headers: { accept } });
    accepted = {
      // Only a client that names WebP gets it: one that takes anything may be unable to show it.
      webp: negotiator.mediaTypes().includes('image/webp'),
      jpeg: negotiator.mediaType(['image/jpeg']) !== undefined,
    };
    byHeader.set(accept, accepted);
  }
  return accepted;
}

/** The format of a rendition for a request's `Accept`, and one that serves as well if it is in the cache already. */
export function formatsFor(photo: Content, preset: Preset, accept = ''): [ImageFormat, ImageFormat?] {
  const { webp, jpeg } = acceptedBy(accept);
  if (webp && jpeg && browserFormat(photo, preset) === 'jpeg') return ['jpeg', 'webp'];
  return [formatFor(photo, preset, webp)];
}
