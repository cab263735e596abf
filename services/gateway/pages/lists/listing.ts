import type { IncomingMessage, ServerResponse } from 'node:http';
import { DAY_MS } from '../../../platform/time.js';
import { clearCookie, readCookies, setCookie } from '../../http/cookies.js';
import type { Urls } from '../../http/urls.js';
import type { View, VisibleAlbum } from '../../view/view.js';
import type { VisibleTree } from '../../view/visible-tree.js';

const COOKIE = 'vitrine_show_public';
const YEAR_MS = 365 * DAY_MS;

/** Someone signed in is first shown what was shared with them, so that it is not lost among public albums. */
export function choosesPublic(view: View): boolean {
  const { user, viewingAs } = view.viewer;
  return Boolean(user || viewingAs?.user || viewingAs?.group) && !view.can('view');
}

/** Whether lists hold public albums. It follows, and remembers, `?show_public` and `?hide_public`. */
export function showsPublic(
  view: View,
  query: URLSearchParams,
  request: IncomingMessage,
  response: ServerResponse,
  urls: Urls,
): boolean {
  if (!choosesPublic(view)) return true;
  if (query.has('show_public')) {
    setCookie(response, urls, COOKIE, '1', Date.now() + YEAR_MS);
    return true;
  }
  if (query.has('hide_public')) {
    clearCookie(response, urls, COOKIE);
    return false;
  }
  return readCookies(request)[COOKIE] === '1';
}

export function isListed(view: View, album: VisibleAlbum | undefined, showPublic: boolean): boolean {
  return album !== undefined && (showPublic || view.isPersonal(album));
}

export function yearOf(album: VisibleAlbum): string {
  return album.date.slice(0, 4);
}

export function yearsOf(albums: readonly VisibleAlbum[]): string[] {
  return [...new Set(albums.map(yearOf))];
}

/** Both newest first. */
export interface AlbumListing {
  albums: readonly VisibleAlbum[];
  years: readonly string[];
}

const withPublic = new WeakMap<View, AlbumListing>();
const withoutPublic = new WeakMap<View, AlbumListing>();

/** Kept with the view, so that a page does not cost time for every album in the library. */
export function listingOf(view: View, showPublic: boolean): AlbumListing {
  const known = showPublic ? withPublic : withoutPublic;
  let listing = known.get(view);
  if (!listing) {
    const albums = view.albums().filter((album) => isListed(view, album, showPublic));
    known.set(view, (listing = { albums, years: yearsOf(albums) }));
  }
  return listing;
}

const personalTrees = new WeakMap<View, VisibleTree>();

/** The tree of the albums that are listed. */
export function listedTree(view: View, showPublic: boolean): VisibleTree {
  if (showPublic || !choosesPublic(view)) return view.tree;
  let tree = personalTrees.get(view);
  if (!tree) personalTrees.set(view, (tree = view.treeOf(listingOf(view, false).albums)));
  return tree;
}
