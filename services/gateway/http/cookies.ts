import type { IncomingMessage, ServerResponse } from 'node:http';
import { parse, serialize } from 'cookie';
import type { Urls } from './urls.js';

export const SESSION_COOKIE = 'vitrine_session';
/** `public`, `user:NAME`, `group:NAME` or `share:ID`. Access ignores it unless the session is an admin's. */
export const VIEW_AS_COOKIE = 'vitrine_view_as';

type Cookies = Readonly<Record<string, string | undefined>>;

/** A browser sends the same header for each of a page's hundreds of thumbnails. */
let last = { header: '', cookies: parse('') as Cookies };

export function readCookies({ headers: { cookie: header = '' } }: IncomingMessage): Cookies {
  if (header !== last.header) last = { header, cookies: parse(header) };
  return last.cookies;
}

/** Without `expiresAt` it lasts until the browser closes. */
export function setCookie(
  response: ServerResponse,
  urls: Urls,
  name: string,
  value: string,
  expiresAt?: number,
): void {
  const expires = expiresAt === undefined ? undefined : new Date(expiresAt);
  // Lax, so that a link in a message opens signed in. Changes are guarded by the origin check.
  const attributes = {
    httpOnly: true,
    sameSite: 'lax',
    secure: urls.secure,
    path: urls.to('/'),
    expires,
  } as const;
  response.appendHeader('Set-Cookie', serialize(name, value, attributes));
}

export function clearCookie(response: ServerResponse, urls: Urls, name: string): void {
  setCookie(response, urls, name, '', 0);
}
