import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';

/** 256 random bits that are safe in a URL, a header and a cookie. */
export function newToken(): string {
  return randomBytes(32).toString('base64url');
}

/** Compares in a time that tells nothing of either secret. */
export function sameSecret(given: string, expected: string): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  return timingSafeEqual(digest(given), digest(expected));
}

/** Takes the user and password out of every address in a text. */
export function withoutPasswords(text: string): string {
  return text.replace(/(:\/\/)[^\s/]+@/g, '$1');
}
