import { createHash } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { DAY_MS } from '../../../platform/time.js';
import { readCookies, setCookie } from '../../http/cookies.js';
import type { Urls } from '../../http/urls.js';
import type { View } from '../../view/view.js';

/**
 * A cookie remembers the highest album ids that a viewer could see. Unlike a time, that also marks an album
 * that was scanned before their last visit and shared after it.
 */
const REMEMBERED = 30;
/** A pause this long starts a new visit. Until then, marks stay. */
const VISIT_GAP_MINUTES = 30;
/** A changed cookie can cost the browser its copy of the page for Back, so it is not written each time. */
const REWRITE_MINUTES = 5;
const KEPT_MS = 400 * DAY_MS;
const COOKIE_VALUE = /^([a-z\d.]{0,250})_([a-z\d.]{0,250})_(\d{1,10})$/;

/** Ids in base 36, highest first, joined by dots. */
export type Seen = string;

export function seenOf(ids: readonly number[]): Seen {
  const highest = ids.toSorted((a, b) => b - a).slice(0, REMEMBERED);
  return highest.map((id) => id.toString(36)).join('.');
}

export function newSince(seen: Seen | undefined): (albumId: number) => boolean {
  if (seen === undefined) return () => false;
  const ids = seen.split('.').map((id) => parseInt(id, 36));
  // Below a full list nothing is known, and so nothing is marked.
  const floor = ids.length < REMEMBERED ? 0 : Math.min(...ids);
  return (albumId) => albumId > floor && !ids.includes(albumId);
}

/** What was seen before this visit, and the cookie's next value if it needs one. A first visit marks nothing. */
export function followVisit(cookie: string, now: Seen, minute: number): { before?: Seen; cookie?: string } {
  const [, earlier, latest, at] = COOKIE_VALUE.exec(cookie) ?? [];
  if (at === undefined) return { cookie: `${now}_${now}_${minute}` };
  const pause = minute - Number(at);
  const before = pause >= VISIT_GAP_MINUTES ? latest : earlier;
  return latest === now && pause < REWRITE_MINUTES
    ? { before }
    : { before, cookie: `${before}_${now}_${minute}` };
}

const marks = new WeakMap<View, { name: string; now: Seen }>();

/** Notes a visit to a list of albums, and gives what its viewer had seen before. */
export function noteVisit(
  view: View,
  request: IncomingMessage,
  response: ServerResponse,
  urls: Urls,
): Seen | undefined {
  if (view.viewer.viewingAs || (view.isPublic && view.albums().length === 0)) return undefined;
  let mark = marks.get(view);
  if (!mark) {
    // A cookie for each viewer, so that signing in or out makes nothing look new.
    const who = createHash('sha256').update(`${view.isPublic} ${view.viewer.user}`).digest('hex');
    mark = { name: `vitrine_seen_${who.slice(0, 6)}`, now: seenOf(view.albums().map(({ id }) => id)) };
    marks.set(view, mark);
  }
  const minute = Math.floor(Date.now() / 60_000);
  const { before, cookie } = followVisit(readCookies(request)[mark.name] ?? '', mark.now, minute);
  if (cookie) setCookie(response, urls, mark.name, cookie, Date.now() + KEPT_MS);
  return before;
}
