import type { Urls } from '../http/urls.js';

/** It travels in a cookie. */
const MAX_LENGTH = 1000;
const HERE = 'http://gallery.invalid';

/**
 * Where to go after signing in: the page asked for, with or without the gallery's own path, and the front
 * page for anything else. It is read as a browser would, to which `/\host` and `/.//host` are other sites.
 */
export function nextPath(asked: unknown, urls: Urls): string {
  if (typeof asked !== 'string' || !asked.startsWith('/') || !URL.canParse(asked, HERE)) return urls.to('/');
  const { origin, pathname, search } = new URL(asked, HERE);
  const route = urls.routeOf(pathname + search) ?? pathname + search;
  const usable = origin === HERE && route.length <= MAX_LENGTH && !/^\/(\/|auth\/|link\/)/i.test(route);
  return urls.to(usable ? route : '/');
}
