import type { View } from '../view/view.js';

/** A shared cache hears of no revocation, so it must ask again soon. */
const SHARED_SECONDS = 60;

/** To be asked about again before each use, which costs a 304. */
export function revalidated(view: View): string {
  return view.isPublic ? 'public, no-cache' : 'private, no-cache';
}

/** Only an address that names the content, as the pages' do, may be kept without asking. */
export function renditionCaching(view: View, query: string, contentVersion: string, seconds: number): string {
  if (!query.includes(`v=${contentVersion.slice(0, 8)}`)) return revalidated(view);
  return view.isPublic
    ? `public, max-age=${seconds}, s-maxage=${Math.min(seconds, SHARED_SECONDS)}`
    : `private, max-age=${seconds}`;
}
