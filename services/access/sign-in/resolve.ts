import type { ResolveRequest, ResolveResponseInit, Subject, ViewerInit } from '../../generated/access.js';
import { accessError } from '../error-codes.js';
import type { State } from '../journal/state.js';
import { groupPrincipal, isAdmin, liveShareLinks, userPrincipal } from '../principals.js';
import { permissionsOf, type Principal, THE_PUBLIC, withShareLinks } from '../rules.js';
import { scopeOf } from '../scope.js';
import type { AccessSettings } from '../settings.js';
import { refuseWhileRestoring } from '../transfer/guard.js';
import { type BrowserSession, userOf } from './sessions.js';

/** Settings name some admins, and a change of settings moves no revision. */
const NAMED_ADMIN_MS = 60_000;

interface ResolvedViewer {
  who: Principal;
  viewer: ViewerInit;
  /** The moments at which this may change by itself. 0 stands for never. */
  expiries: number[];
}

const STRANGER: ResolvedViewer = { who: THE_PUBLIC, viewer: {}, expiries: [] };
const API_TOKEN: ResolvedViewer = { ...STRANGER, who: { ...THE_PUBLIC, permissions: ['PERMISSION_ADMIN'] } };

function ofSession(
  session: BrowserSession,
  state: State,
  settings: AccessSettings,
  now: number,
): ResolvedViewer {
  const { signIn } = session;
  const user = userOf(signIn, state, now);
  const oidc = user !== undefined && signIn?.oidc !== undefined;
  const links = liveShareLinks(state, session.shareIds, now);
  const who = user ? userPrincipal(state, user, settings, { providerGroups: oidc }) : THE_PUBLIC;
  const expiries = [session, ...links].map(({ expiresAt }) => expiresAt);
  if (user && signIn) expiries.push(signIn.expiresAt);
  if (user?.identity && isAdmin(who)) expiries.push(now + NAMED_ADMIN_MS);
  return {
    who: withShareLinks(who, links),
    viewer: { user: user?.name, hasShares: links.length > 0, oidc },
    expiries,
  };
}

function ofSubject(subject: Subject, state: State, settings: AccessSettings, now: number): ResolvedViewer {
  const user = state.users.find(subject.user ?? '');
  if (user) {
    const viewingAs = { user: user.name };
    if (user.disabled) return { ...STRANGER, viewer: { viewingAs } };
    return {
      who: userPrincipal(state, user, settings),
      viewer: { user: user.name, viewingAs },
      expiries: [],
    };
  }
  const group = state.groups.find(subject.group ?? '');
  if (group)
    return { who: groupPrincipal(group), viewer: { viewingAs: { group: group.name } }, expiries: [] };
  const [link] = liveShareLinks(state, [subject.shareId ?? 0], now);
  if (!link) return { ...STRANGER, viewer: { viewingAs: {} } };
  return {
    who: withShareLinks(THE_PUBLIC, [link]),
    viewer: { hasShares: true, viewingAs: { shareId: link.id } },
    expiries: [link.expiresAt],
  };
}

export function resolve(
  { apiToken, sessionToken, viewAs, knowsReviews }: ResolveRequest,
  { session, state }: { session: BrowserSession | undefined; state: State },
  settings: AccessSettings,
): ResolveResponseInit {
  if (!apiToken) refuseWhileRestoring(state);
  if (sessionToken && !session && !apiToken) return { revision: state.revision, unknownSession: true };
  const now = Date.now();
  const own = apiToken ? API_TOKEN : session ? ofSession(session, state, settings, now) : STRANGER;
  const shown = viewAs && isAdmin(own.who) ? ofSubject(viewAs, state, settings, now) : own;
  const expiries = [...own.expiries, ...shown.expiries].filter(Boolean);
  const scope = scopeOf(shown.who, state);
  if (scope.everything && scope.ownPolicyPhotoIds.length > 0 && !knowsReviews)
    throw accessError('upgrade-under-way');
  return {
    revision: state.revision,
    catalogRevision: state.catalogRevision,
    viewer: { ...shown.viewer, permissions: permissionsOf(shown.who) },
    scope,
    expiresAt: expiries.length > 0 ? Math.min(...expiries) : 0,
  };
}
