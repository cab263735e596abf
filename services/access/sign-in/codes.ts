import { randomInt, randomUUID } from 'node:crypto';
import type { InspectSignInCodeRequest, SignInCodeServiceDefinition } from '../../generated/access.js';
import { networkOf } from '../../platform/hosts.js';
import type { Handlers } from '../../platform/rpc/endpoint.js';
import { accessError } from '../error-codes.js';
import type { Commit } from '../journal/journal.js';
import type { State } from '../journal/state.js';
import type { AccessParts } from '../parts.js';
import { hashToken } from './hashes.js';
import { RateLimiter } from './rate-limiter.js';
import { heldBy, type Holdings, Sessions, userOf } from './sessions.js';

/** About 40 bits, which is enough only with the short life and the limit on guesses. */
const DIGITS = 12;
const LIFE_MS = 10 * 60_000;
/** How often rights can be passed on from one browser to the next. Each time lengthens the session's record. */
const MAX_ORIGINS = 20;

/** A code as it is stored, among the sessions. Erasing a user clears its `signIn`, as it does a session's. */
interface StoredCode extends Holdings {
  /** The journal ends it by this id when it is used. */
  id: string;
  /** The id of the session that made it, and when that expires. */
  madeBy: string;
  sessionExpiresAt: number;
}

/** No token's hash has this form, so a code never passes for a cookie. */
function keyOf(code: string): string {
  return `code:${hashToken(code)}`;
}

function holdsNothing({ signIn, shareIds }: Holdings): boolean {
  return !signIn && shareIds.length === 0;
}

/** The same holdings, each made to depend on one more session. */
function passedOn({ signIn, shareIds, shareOrigins }: Holdings, sessionId: string): Holdings {
  const withThis = (origins: string[] = []): string[] => {
    if (origins.length >= MAX_ORIGINS) throw accessError('code-passed-on-too-often');
    return [...origins, sessionId];
  };
  return {
    signIn: signIn && { ...signIn, origins: withThis(signIn.origins) },
    shareIds,
    shareOrigins: Object.fromEntries(shareIds.map((id) => [id, withThis(shareOrigins?.[id])])),
  };
}

/**
 * Using a code is a journal entry, so of two replicas that race for it only one wins. The entry also names the
 * page that used it, which may ask again: a double tap makes the browser drop the first answer.
 */
function spend(state: State, { id }: StoredCode, pageNonce: string): Commit<undefined> {
  const byThisPage = `${id} ${pageNonce ? hashToken(pageNonce) : randomUUID()}`;
  if (state.endedSessions.has(byThisPage)) return { answer: undefined };
  if (state.endedSessions.has(id)) throw accessError('code-dead');
  // Well past the code's life, for a replica whose clock is ahead.
  const until = Date.now() + 6 * LIFE_MS;
  const changes = [id, byThisPage].map((sessionId) => ({ kind: 'end-session', sessionId, until }) as const);
  return { draft: { changes }, answer: undefined };
}

export function signInCodeCalls(parts: AccessParts): Handlers<SignInCodeServiceDefinition> {
  const { journal, store } = parts;
  const sessions = new Sessions(parts);
  const guesses = new RateLimiter(10, 60_000);
  // Each stores a record, and using it writes to the journal.
  const creations = new RateLimiter(30, 10_000);

  /** A code that has not expired, with what it still gives. It may have been used. */
  async function lookUp({
    code,
    clientAddress,
  }: InspectSignInCodeRequest): Promise<{ stored: StoredCode; held: Holdings; state: State }> {
    const guesser = networkOf(clientAddress);
    // Taken beforehand, so that guesses sent all at once count too.
    if (!guesses.take(guesser, Date.now())) throw accessError('too-many-wrong-codes');
    const record = await store.session(keyOf(code));
    if (!record || record.expiresAt <= Date.now()) throw accessError('code-dead');
    guesses.giveBack(guesser);
    const state = await journal.current();
    const stored = JSON.parse(record.body) as StoredCode;
    const held = heldBy(stored, state, Date.now());
    if (holdsNothing(held)) throw accessError('code-dead');
    return { stored, held, state };
  }

  return {
    async CreateSignInCode({ sessionToken }) {
      const { session, state } = await sessions.find(sessionToken);
      const now = Date.now();
      const held = session && heldBy(session, state, now);
      if (!session || !held || holdsNothing(held)) throw accessError('code-needs-sign-in');
      // Users and links take their ids from one counter.
      if (!creations.take(String(held.signIn?.userId ?? held.shareIds[0]), now)) {
        throw accessError('too-many-sign-ins');
      }
      const code = String(randomInt(10 ** DIGITS)).padStart(DIGITS, '0');
      const stored: StoredCode = {
        ...passedOn(held, session.id),
        id: randomUUID(),
        madeBy: session.id,
        sessionExpiresAt: session.expiresAt,
      };
      const expiresAt = Math.min(now + LIFE_MS, session.expiresAt);
      await store.putSession({ tokenHash: keyOf(code), expiresAt, body: JSON.stringify(stored) });
      return { code };
    },

    async InspectSignInCode(request) {
      const { stored, held, state } = await lookUp(request);
      if (state.endedSessions.has(stored.id)) throw accessError('code-dead');
      const { session } = await sessions.find(request.sessionToken);
      return { user: userOf(held.signIn, state, Date.now())?.name, madeHere: session?.id === stored.madeBy };
    },

    async RedeemSignInCode(request, { signal }) {
      const { stored, held } = await lookUp(request);
      await journal.commit((state) => spend(state, stored, request.pageNonce), signal);
      return { session: await sessions.receive(request.sessionToken, held, stored.sessionExpiresAt) };
    },
  };
}
