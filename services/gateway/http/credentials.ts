import type { IncomingMessage } from 'node:http';
import type { SubjectInit } from '../../generated/access.js';
import { GalleryError } from '../../platform/errors.js';
import { sameSecret } from '../../platform/secrets.js';
import type { Credential } from '../view/access-cache.js';
import { readCookies, SESSION_COOKIE, VIEW_AS_COOKIE } from './cookies.js';
import { parseId } from './urls.js';

/** Reads the value of the view-as cookie. What it does not understand is the public. */
export function parseSubject(text: string): SubjectInit {
  const [, kind, name] = /^(user|group|share):(.{1,300})$/s.exec(text) ?? [];
  if (kind === 'user') return { user: name };
  if (kind === 'group') return { group: name };
  return kind === 'share' ? { shareId: parseId(name) } : {};
}

export function credentialOf(request: IncomingMessage, apiTokens: readonly string[]): Credential {
  const [, bearer] = /^Bearer\s+(.*)$/i.exec(request.headers.authorization ?? '') ?? [];
  if (bearer !== undefined) {
    if (apiTokens.some((token) => sameSecret(bearer, token))) return { apiToken: true };
    throw new GalleryError('unauthenticated', 'That API token is not valid.');
  }
  const { [SESSION_COOKIE]: sessionToken, [VIEW_AS_COOKIE]: viewAs } = readCookies(request);
  if (!sessionToken || sessionToken.length > 100) return {};
  return viewAs ? { sessionToken, viewAs: parseSubject(viewAs) } : { sessionToken };
}
