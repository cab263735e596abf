import { GalleryError } from '../platform/errors.js';
import { sortedIds } from './model.js';

/** As in Django, so that every name of a myks-gallery site fits. */
export const MAX_NAME_LENGTH = 150;
const MAX_EMAIL_LENGTH = 254;

/** Control characters, line breaks, and the marks that reorder the text around them. */
export const UNPRINTABLE = /[\p{Cc}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069]/gu;

type Kind = 'user' | 'group';

interface Named<T> {
  find(name: string): T | undefined;
}

const collator = new Intl.Collator('en', { numeric: true });

export function byName(a: { name: string }, b: { name: string }): number {
  return collator.compare(a.name, b.name);
}

export function quoted(name: string): string {
  return JSON.stringify(name.slice(0, MAX_NAME_LENGTH));
}

/** What is wrong with a name, to follow "A name". */
export function faultOfName(name: string): string | undefined {
  if (name === '') return 'cannot be empty';
  if ([...name].length > MAX_NAME_LENGTH) return `can have at most ${MAX_NAME_LENGTH} characters`;
  if (name.search(UNPRINTABLE) >= 0) return 'cannot hold line breaks or control characters';
  if (name !== name.trim()) return 'cannot begin or end with a space';
  // A browser would take them for steps of a path.
  return name === '.' || name === '..' ? 'cannot be one or two dots' : undefined;
}

export function checkedName(kind: Kind, given: string): string {
  const name = given.normalize();
  const fault = faultOfName(name);
  if (fault) throw new GalleryError('invalid', `A ${kind}'s name ${fault}.`);
  return name;
}

export function isEmail(text: string): boolean {
  return text.length <= MAX_EMAIL_LENGTH && /^[^\s@]+@[^\s@]+$/.test(text) && text.search(UNPRINTABLE) < 0;
}

export function checkedEmail(given: string): string {
  const email = given.trim();
  if (email === '' || isEmail(email)) return email;
  if (email.length > MAX_EMAIL_LENGTH)
    throw new GalleryError('invalid', `An e-mail address can have at most ${MAX_EMAIL_LENGTH} characters.`);
  throw new GalleryError('invalid', `${quoted(email)} is not an e-mail address.`);
}

export function existing<T>(kind: Kind, table: Named<T>, name: string): T {
  const found = table.find(name);
  if (!found) throw new GalleryError('not-found', `There is no ${kind} named ${quoted(name)}.`);
  return found;
}

/** A misspelt name is refused: taken in silence, it would leave someone out or wait for a stranger. */
export function idsOfNames(kind: Kind, table: Named<{ id: number }>, names: readonly string[]): number[] {
  const unknown = [...new Set(names.filter((name) => !table.find(name)))];
  if (unknown.length > 0) {
    const more = unknown.length > 10 ? ` (and ${unknown.length - 10} more)` : '';
    const list = unknown.slice(0, 10).map(quoted).join(' or ');
    throw new GalleryError('invalid', `There is no ${kind} named ${list}${more}: make the ${kind} first.`);
  }
  return sortedIds(names.map((name) => existing(kind, table, name).id));
}
