// Who makes a request: its credential, its view, and the checks of its permissions.
import type { IncomingMessage } from 'node:http';
import type { RequestHandler } from 'express';
import type { ActorInit, SubjectInit } from '../../generated/access.js';
import { sameSecret } from '../../platform/secrets.js';
import { gatewayError } from '../error-codes.js';
import type { View } from '../view/view.js';
import type { Credential, Views } from '../view/views.js';
import { readCookies, SESSION_COOKIE, VIEW_AS_COOKIE } from './cookies.js';
import { parseId } from './urls.js';

const SAFE_METHODS = new Set(['GET', 'HEAD', 'OPTIONS']);

/** A request carries its view under this key. A WeakMap entry for every thumbnail would slow garbage collection. */
const VIEW = Symbol('view');
type Identified = IncomingMessage & { [VIEW]?: View };

export function changesSomething(request: IncomingMessage): boolean {
  return !SAFE_METHODS.has(request.method ?? '');
}

/** Reads the value of the view-as cookie. A value that it does not understand means the public. */
export function parseSubject(text: string): SubjectInit {
  const [, kind, name] = /^(user|group|share):(.{1,300})$/s.exec(text) ?? [];
  if (kind === 'user') return { user: name };
  if (kind === 'group') return { group: name };
  return kind === 'share' ? { shareId: parseId(name) } : {};
}

function bearerOf({ headers: { authorization } }: IncomingMessage): string | undefined {
  return authorization === undefined ? undefined : /^Bearer\s+(.*)$/i.exec(authorization)?.[1];
}

/** A bearer token that is not ours counts for nothing: a proxy in front may add its own to every request. */
export function credentialOf(request: IncomingMessage, apiTokens: readonly string[]): Credential {
  const bearer = bearerOf(request);
  // Comparing lengths first spares each thumbnail behind such a proxy two digests a token.
  if (bearer && apiTokens.some((token) => token.length === bearer.length && sameSecret(bearer, token))) {
    return { apiToken: true };
  }
  const { [SESSION_COOKIE]: sessionToken, [VIEW_AS_COOKIE]: viewAs } = readCookies(request);
  if (!sessionToken || sessionToken.length > 100) return {};
  return viewAs ? { sessionToken, viewAs: parseSubject(viewAs) } : { sessionToken };
}

/** Works out a request's view, which `viewOf` gives from then on. */
export interface Identify {
  /** Undefined if a service has to be asked first. */
  cached(request: IncomingMessage): View | undefined;
  load(request: IncomingMessage): Promise<View>;
  /** Whether it has a bearer token that is not ours, and no session to go by instead. */
  hasOnlyWrongToken(request: IncomingMessage): boolean;
}

export function createIdentify(views: Views, apiTokens: readonly string[]): Identify {
  return {
    cached: (request: Identified) => (request[VIEW] = views.cached(credentialOf(request, apiTokens))),
    load: async (request: Identified) => (request[VIEW] = await views.of(credentialOf(request, apiTokens))),
    hasOnlyWrongToken(request) {
      if (bearerOf(request) === undefined) return false;
      const { apiToken, sessionToken } = credentialOf(request, apiTokens);
      return !apiToken && !sessionToken;
    },
  };
}

/**
 * Those who can change the gallery never rely on a lease for a page or an API call: they see their
 * change on the next request whichever gateway gets it, and lose their powers at once.
 */
export function identifyViewer(identify: Identify, views: Views): RequestHandler {
  return async (request, _response, next) => {
    // A program must hear that its token is wrong. A visitor must still reach the pages that sign them in.
    if (/^\/api\//i.test(request.path) && identify.hasOnlyWrongToken(request)) {
      throw gatewayError('token-invalid');
    }
    if ((identify.cached(request) ?? (await identify.load(request))).can('scan')) {
      views.expire();
      await identify.load(request);
    }
    next();
  };
}

export function viewOf(request: IncomingMessage): View {
  const view = viewIfKnown(request);
  if (!view) throw new Error('This route is mounted ahead of identifyViewer');
  return view;
}

/** For a page that must show even when access cannot be reached. */
export function viewIfKnown(request: Identified): View | undefined {
  return request[VIEW];
}

function checkPermission(request: IncomingMessage, permission: 'scan' | 'admin'): void {
  const view = viewOf(request);
  if (view.viewer.viewingAs && changesSomething(request)) {
    throw gatewayError('viewing-as');
  }
  if (view.can(permission)) return;
  throw view.viewer.user === '' && !view.viewer.viewingAs
    ? gatewayError('sign-in-needed')
    : gatewayError('permission-needed');
}

/** Lets only those who hold a permission through, and no change while an admin views as someone else. */
export function requirePermission(permission: 'scan' | 'admin'): RequestHandler {
  return (request, _response, next) => {
    checkPermission(request, permission);
    next();
  };
}

/** Asks again once the body is in, or a client could hold it back to act under rights that it has since lost. */
export async function confirmPermission(
  { request, identify, views }: { request: IncomingMessage; identify: Identify; views: Views },
  permission: 'scan' | 'admin',
): Promise<void> {
  // The API token cannot be revoked while the gateway runs.
  if (viewOf(request).viewer.user === '') return checkPermission(request, permission);
  views.expire();
  await identify.load(request);
  checkPermission(request, permission);
}

/** Whom the journal names for this request's changes. */
export function actorOf(request: IncomingMessage): ActorInit {
  const { user } = viewOf(request).viewer;
  return user ? { user } : { label: 'API token' };
}
