import { accessError } from './error-codes.js';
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

const shortened = (name: string): string => name.slice(0, MAX_NAME_LENGTH);

export function quoted(name: string): string {
  return JSON.stringify(shortened(name));
}

/** What is wrong with a name, as the end of an error's code. */
export function faultOfName(
  name: string,
): 'empty' | 'too-long' | 'unprintable' | 'padded' | 'dots' | undefined {
  if (name === '') return 'empty';
  if ([...name].length > MAX_NAME_LENGTH) return 'too-long';
  if (name.search(UNPRINTABLE) >= 0) return 'unprintable';
  if (name !== name.trim()) return 'padded';
  // A browser would take them for steps of a path.
  return name === '.' || name === '..' ? 'dots' : undefined;
}

export function checkedName(kind: Kind, given: string): string {
  const name = given.normalize();
  const fault = faultOfName(name);
  if (fault === 'too-long') throw accessError(`${kind}-name-too-long`, { limit: MAX_NAME_LENGTH });
  if (fault) throw accessError(`${kind}-name-${fault}`);
  return name;
}

export function isEmail(text: string): boolean {
  return text.length <= MAX_EMAIL_LENGTH && /^[^\s@]+@[^\s@]+$/.test(text) && text.search(UNPRINTABLE) < 0;
}

export function checkedEmail(given: string): string {
  const email = given.trim();
  if (email === '' || isEmail(email)) return email;
  if (email.length > MAX_EMAIL_LENGTH) throw accessError('email-too-long', { limit: MAX_EMAIL_LENGTH });
  throw accessError('email-invalid', { address: shortened(email) });
}

/** Undefined for none. Which languages there are is for the pages and the mails to know. */
export function checkedLanguage(tag: string): string | undefined {
  if (tag === '' || /^[a-z]{2,3}(-[a-z]{4})?(-([a-z]{2}|\d{3}))?$/i.test(tag)) return tag || undefined;
  throw accessError('language-invalid');
}

export function existing<T>(kind: Kind, table: Named<T>, name: string): T {
  const found = table.find(name);
  if (!found) throw accessError(`${kind}-not-found`, { name: shortened(name) });
  return found;
}

/** A misspelt name is refused: taken in silence, it would leave someone out or wait for a stranger. */
export function idsOfNames(kind: Kind, table: Named<{ id: number }>, names: readonly string[]): number[] {
  const unknown = [...new Set(names.filter((name) => !table.find(name)))];
  if (unknown.length > 0) {
    const more = unknown.length > 10 ? ` (and ${unknown.length - 10} more)` : '';
    const list = unknown.slice(0, 10).map(quoted).join(' or ');
    throw accessError(`${kind}s-unknown`, { names: list + more });
  }
  return sortedIds(names.map((name) => existing(kind, table, name).id));
}
