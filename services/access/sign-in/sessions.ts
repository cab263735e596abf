import { randomUUID } from 'node:crypto';
import type { SessionInit } from '../../generated/access.js';
import { newToken } from '../../platform/secrets.js';
import { DAY_MS } from '../../platform/time.js';
import type { State } from '../journal/state.js';
import type { User } from '../model.js';
import type { AccessParts } from '../parts.js';
import { liveShareLinks } from '../principals.js';
import type { StoredSession } from '../store/store.js';
import { hashToken } from './hashes.js';

/** No setting makes a session last longer, and no browser keeps a cookie longer. */
const LONGEST_LIFE_MS = 400 * DAY_MS;
/** A double tap sends the old token again, as the browser dropped the answer that held the new one. */
const REPLACED_TOKEN_MS = 30_000;
const MAX_SHARE_LINKS = 200;

export interface SignIn {
  userId: number;
  epoch: number;
  expiresAt: number;
  /** It came from one of these two. */
  linkId?: number;
  oidc?: { idToken: string };
  /** The ids of the sessions that passed it on by a sign-in code. It ends with any of them. */
  origins?: string[];
}

/** The rights that a session or a sign-in code holds. */
export interface Holdings {
  signIn?: SignIn;
  shareIds: number[];
  /** For each share link that came by a sign-in code: its `origins`, as for a sign-in. */
  shareOrigins?: Record<number, string[] | undefined>;
}

/** What one browser holds, as it is stored. */
interface SessionContents extends Holdings {
  /** Stays when the token is replaced, so that signing out ends every token that the browser has had. */
  id: string;
}

export interface BrowserSession extends SessionContents {
  tokenHash: string;
  expiresAt: number;
}

function anyEnded(origins: string[] | undefined, state: State): boolean {
  return origins?.some((id) => state.endedSessions.has(id)) ?? false;
}

/** The user whose sign-in this is, while it holds. */
export function userOf(signIn: SignIn | undefined, state: State, now: number): User | undefined {
  if (!signIn || signIn.expiresAt <= now || (signIn.linkId && !state.links.get(signIn.linkId)))
    return undefined;
  if (anyEnded(signIn.origins, state)) return undefined;
  const user = state.users.get(signIn.userId);
  return user && !user.disabled && user.epoch === signIn.epoch ? user : undefined;
}

/** What of these rights still holds. */
export function heldBy({ signIn, shareIds, shareOrigins }: Holdings, state: State, now: number): Holdings {
  return {
    signIn: userOf(signIn, state, now) && signIn,
    shareIds: liveShareLinks(state, shareIds, now)
      .map(({ id }) => id)
      .filter((id) => !anyEnded(shareOrigins?.[id], state)),
    shareOrigins,
  };
}

/** The session with only its share links, if one of these users signed in to it. */
export function withoutSignInOf(
  userIds: ReadonlySet<number>,
  stored: StoredSession,
): StoredSession | undefined {
  const { signIn, ...rest } = JSON.parse(stored.body) as SessionContents;
  return signIn && userIds.has(signIn.userId) ? { ...stored, body: JSON.stringify(rest) } : undefined;
}

/** The records behind session cookies. */
export class Sessions {
  readonly #parts: AccessParts;

  constructor(parts: AccessParts) {
    this.#parts = parts;
  }

  /** When a session that begins now ends. */
  expiry(now: number): number {
    return now + this.#parts.settings.GALLERY_SESSION_DAYS * DAY_MS;
  }

  /** A token's session, if it has not ended, and a state that is at least as new. */
  async find(token: string): Promise<{ session: BrowserSession | undefined; state: State }> {
    const stored = token ? await this.#parts.store.session(hashToken(token)) : undefined;
    const state = await this.#parts.journal.current();
    if (!stored || stored.expiresAt <= Date.now()) return { session: undefined, state };
    const { body, ...record } = stored;
    const session = { ...(JSON.parse(body) as SessionContents), ...record };
    session.shareIds = session.shareIds.filter((id) => !anyEnded(session.shareOrigins?.[id], state));
    return { session: state.endedSessions.has(session.id) ? undefined : session, state };
  }

  /** Adds a sign-in or a share link to what a browser holds. */
  extend(token: string, added: { signIn: SignIn } | { shareId: number }): Promise<SessionInit> {
    const holdings = 'signIn' in added ? { ...added, shareIds: [] } : { shareIds: [added.shareId] };
    return this.receive(token, holdings, Infinity);
  }

  /**
   * Adds to what a browser holds, with share links that last no longer than `sharesUntil`. It always gives a
   * new token, so that one planted in the browser beforehand gains nothing.
   */
  async receive(token: string, added: Holdings, sharesUntil: number): Promise<SessionInit> {
    const { session: old, state } = await this.find(token);
    const now = Date.now();
    const kept = heldBy(old ?? { shareIds: [] }, state, now);
    const signIn = added.signIn ?? kept.signIn;
    const held = new Set([...kept.shareIds, ...added.shareIds]);
    const shareIds = liveShareLinks(state, [...held], now)
      .map(({ id }) => id)
      .slice(-MAX_SHARE_LINKS);
    const shareOrigins: Holdings['shareOrigins'] = {};
    for (const id of shareIds) {
      // A link that this browser has opened itself depends on no other browser.
      const isOwn = kept.shareIds.includes(id) && !kept.shareOrigins?.[id];
      if (!isOwn) shareOrigins[id] = (added.shareIds.includes(id) ? added : kept).shareOrigins?.[id];
    }
    const userChanges = kept.signIn !== undefined && kept.signIn.userId !== signIn?.userId;

    const sharesExpireAt = Math.min(this.expiry(now), Math.max(sharesUntil, old?.expiresAt ?? 0));
    const next = {
      token: newToken(),
      expiresAt: Math.max(signIn?.expiresAt ?? 0, shareIds.length > 0 ? sharesExpireAt : 0),
    };
    const id = old && !userChanges ? old.id : randomUUID();
    const tokenHash = hashToken(next.token);
    await this.#put({ id, signIn, shareIds, shareOrigins, tokenHash, expiresAt: next.expiresAt });
    if (old && userChanges) await this.end(old);
    else if (old) await this.#put({ ...old, expiresAt: Math.min(old.expiresAt, now + REPLACED_TOKEN_MS) });
    return next;
  }

  /** One entry both ends it and moves the revision, so no crash can leave it alive in a gateway's cache. */
  end({ id: sessionId }: BrowserSession): Promise<void> {
    return this.#parts.journal.commit((state) => ({
      draft: state.endedSessions.has(sessionId)
        ? undefined
        : { changes: [{ kind: 'end-session', sessionId, until: Date.now() + LONGEST_LIFE_MS + DAY_MS }] },
      answer: undefined,
    }));
  }

  #put({ tokenHash, expiresAt, ...contents }: BrowserSession): Promise<void> {
    return this.#parts.store.putSession({ tokenHash, expiresAt, body: JSON.stringify(contents) });
  }
}
