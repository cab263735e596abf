import type { Request, Response } from 'express';
import { newToken } from '../../platform/secrets.js';
import { clearCookie, readCookies, setCookie } from '../http/cookies.js';
import type { Urls } from '../http/urls.js';

const PREFIX = 'vitrine_login_';
const LIFE_MS = 30 * 60_000;
const MAX_AT_ONCE = 3;

/** A sign-in that is under way. The browser keeps it, so any gateway can finish it and no other browser can. */
export interface Attempt {
  state: string;
  nonce: string;
  codeVerifier: string;
  next: string;
}

export function newAttempt(next: string): Attempt {
  return { state: newToken(), nonce: newToken(), codeVerifier: newToken(), next };
}

/** Each has a cookie of its own, so that two tabs do not spoil each other's. */
export function keepAttempt(
  response: Response,
  urls: Urls,
  { state, nonce, codeVerifier, next }: Attempt,
): void {
  const earlier = Object.keys(readCookies(response.req)).filter((name) =>
    /^vitrine_login_[\w-]+$/.test(name),
  );
  for (const name of earlier.slice(0, 1 - MAX_AT_ONCE)) clearCookie(response, urls, name);
  const value = [nonce, codeVerifier, Buffer.from(next).toString('base64url')].join('.');
  setCookie(response, urls, PREFIX + state, value, Date.now() + LIFE_MS);
}

/** The attempt that a callback's state names, once. */
export function takeAttempt(request: Request, response: Response, urls: Urls): Attempt | undefined {
  const { state } = request.query;
  if (typeof state !== 'string' || !/^[\w-]+$/.test(state)) return undefined;
  const [nonce, codeVerifier, next] = readCookies(request)[PREFIX + state]?.split('.') ?? [];
  if (!nonce || !codeVerifier || !next) return undefined;
  clearCookie(response, urls, PREFIX + state);
  return { state, nonce, codeVerifier, next: Buffer.from(next, 'base64url').toString() };
}
