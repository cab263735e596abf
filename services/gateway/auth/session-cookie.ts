import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Session } from '../../generated/access.js';
import { clearCookie, readCookies, SESSION_COOKIE, setCookie, VIEW_AS_COOKIE } from '../http/cookies.js';
import type { Parts } from '../parts.js';

export function sessionTokenOf(request: IncomingMessage): string {
  return readCookies(request)[SESSION_COOKIE] ?? '';
}

/** Gives the browser a new session, or none. Viewing as someone else ends with the old one. */
export function replaceSession(
  { urls, views }: Pick<Parts, 'urls' | 'views'>,
  response: ServerResponse,
  session: Session | null,
): void {
  setCookie(response, urls, SESSION_COOKIE, session?.token ?? '', session?.expiresAt ?? 0);
  if (readCookies(response.req)[VIEW_AS_COOKIE]) clearCookie(response, urls, VIEW_AS_COOKIE);
  views.expire();
}
