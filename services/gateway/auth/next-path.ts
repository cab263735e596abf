import type { Request } from 'express';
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

/** Sign-in buttons name no page, so that a 404 is the same at every address. The browser then tells it. */
export function askedFor(request: Request, urls: Urls): unknown {
  const from = URL.parse(request.headers.referer ?? '');
  return request.query.next ?? (from?.origin === urls.origin(request) && from.pathname + from.search);
}
