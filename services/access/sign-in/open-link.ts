import type { AccessServiceDefinition, RedeemLinkRequest } from '../../generated/access.js';
import type { GalleryError } from '../../platform/errors.js';
import { networkOf } from '../../platform/hosts.js';
import type { Handlers } from '../../platform/rpc/endpoint.js';
import { accessError } from '../error-codes.js';
import type { Commit } from '../journal/journal.js';
import type { State } from '../journal/state.js';
import { hasExpired, type AccessLink, type ShareLink, type SignInLink, type User } from '../model.js';
import type { AccessParts } from '../parts.js';
import { isAdmin, userPrincipal } from '../principals.js';
import { scopeOf } from '../scope.js';
import type { AccessSettings } from '../settings.js';
import { type HashCaller, hashToken, passwordMatches } from './hashes.js';
import { RateLimiter } from './rate-limiter.js';
import type { BrowserSession, Sessions } from './sessions.js';

const DOUBLE_TAP_MS = 120_000;

/** The one answer, whatever the reason, so that it tells nothing of links that were. */
function noSuchLink(): GalleryError {
  return accessError('link-dead');
}

function ownerOf(link: SignInLink, state: State, settings: AccessSettings): User {
  const user = state.users.get(link.userId);
  if (!user || user.disabled) throw noSuchLink();
  if (link.mailed?.notForAdmins && isAdmin(userPrincipal(state, user, settings, { providerGroups: false })))
    throw noSuchLink();
  return user;
}

function linkThatHolds(state: State, token: string, pageNonce = ''): AccessLink {
  const now = Date.now();
  const link = state.links.find(hashToken(token));
  if (!link || hasExpired(link, now)) throw noSuchLink();
  if (link.kind === 'sign-in' && link.spent) {
    const samePage = pageNonce !== '' && hashToken(pageNonce) === link.spent.pageNonceHash;
    if (!samePage || now > link.spent.at + DOUBLE_TAP_MS) throw noSuchLink();
  }
  return link;
}

/** Spending a link is a journal entry, so of two replicas that race for it only one wins. */
function spend(state: State, { token, pageNonce }: RedeemLinkRequest): Commit<undefined> {
  const link = linkThatHolds(state, token, pageNonce);
  if (link.kind !== 'sign-in' || link.spent) return { answer: undefined };
  const spent = { at: Date.now(), pageNonceHash: hashToken(pageNonce) };
  return { draft: { changes: [{ kind: 'put-link', link: { ...link, spent } }] }, answer: undefined };
}

function needsPassword(link: ShareLink, session: BrowserSession | undefined): boolean {
  return link.passwordHash !== '' && !session?.shareIds.includes(link.id);
}

/** The album that a mailed link leads to, unless it has been closed to the user since. */
function albumsToOpen({ mailed }: SignInLink, user: User, state: State, settings: AccessSettings): number[] {
  if (!mailed?.albumId) return [];
  const scope = scopeOf(userPrincipal(state, user, settings, { providerGroups: false }), state);
  return scope.everything || scope.albumIds.includes(mailed.albumId) ? [mailed.albumId] : [];
}

export function openLinkCalls(
  { journal, store, settings }: AccessParts,
  sessions: Sessions,
): Pick<Handlers<AccessServiceDefinition>, 'InspectLink' | 'RedeemLink'> {
  const guesses = new RateLimiter(10, 60_000);
  // Each opening stores a session, which a link's holder must not be able to do without end.
  const openings = new RateLimiter(100, 1000);

  async function checkPassword(link: ShareLink, password: string, caller: HashCaller): Promise<void> {
    // Taken beforehand, so that guesses sent all at once count too.
    if (!guesses.take(caller.key, Date.now())) {
      throw accessError('too-many-wrong-passwords');
    }
    let wrong = false;
    try {
      wrong = !(await passwordMatches(password, link.passwordHash, caller));
    } finally {
      if (!wrong) guesses.giveBack(caller.key);
    }
    if (wrong) throw accessError('password-wrong');
  }

  return {
    async InspectLink({ token, sessionToken }) {
      const { session, state } = await sessions.find(sessionToken);
      const link = linkThatHolds(state, token);
      return link.kind === 'share'
        ? { needsPassword: needsPassword(link, session) }
        : { user: ownerOf(link, state, settings).name };
    },

    async RedeemLink(request, { signal }) {
      const { password, sessionToken } = request;
      const { session, state } = await sessions.find(sessionToken);
      const link = linkThatHolds(state, request.token, request.pageNonce);
      const asker = `${link.id} ${networkOf(request.clientAddress)}`;
      if (!openings.take(asker, Date.now())) {
        throw accessError('link-opened-too-often');
      }

      if (link.kind === 'share') {
        if (needsPassword(link, session) || (link.passwordHash && password))
          await checkPassword(link, password, { key: asker, signal });
        await store.noteLinkUse(link.id, Date.now());
        return {
          session: await sessions.extend(sessionToken, { shareId: link.id }),
          albumIds: link.albumIds,
          collectionIds: link.collectionIds,
        };
      }

      const user = ownerOf(link, state, settings);
      const { id: userId, epoch } = user;
      const albumIds = albumsToOpen(link, user, state, settings);
      if (link.singleUse) await journal.commit((latest) => spend(latest, request), signal);
      else await store.noteLinkUse(link.id, Date.now());
      const signIn = { userId, epoch, linkId: link.id, expiresAt: sessions.expiry(Date.now()) };
      return { session: await sessions.extend(sessionToken, { signIn }), albumIds };
    },
  };
}
