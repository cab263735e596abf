import type { AccessServiceDefinition } from '../../generated/access.js';
import type { Log } from '../../platform/log.js';
import type { Handlers } from '../../platform/rpc/endpoint.js';
import { accessError } from '../error-codes.js';
import type { AccessParts } from '../parts.js';
import { personOf } from './claims.js';
import { join } from './join.js';
import { openLinkCalls } from './open-link.js';
import { RateLimiter } from './rate-limiter.js';
import { resolve } from './resolve.js';
import { Sessions } from './sessions.js';

const HOUR_MS = 3_600_000;

export function signInCalls(parts: AccessParts, log: Log): Handlers<AccessServiceDefinition> {
  const { journal, settings } = parts;
  const sessions = new Sessions(parts);
  // Each stores a session, and ending that writes to the journal. A sign-out is never refused, so this is.
  const signIns = new RateLimiter(100, 60_000);
  return {
    ...openLinkCalls(parts, sessions),

    GetRevision: async () => ({ revision: (await journal.current()).revision }),

    Resolve: async (request) => resolve(request, await sessions.find(request.sessionToken), settings),

    async SignInWithOidc(request, { signal }) {
      const person = personOf(request, settings);
      if (!signIns.take(person.identity.subject, Date.now())) {
        throw accessError('too-many-sign-ins');
      }
      const {
        id: userId,
        epoch,
        name,
      } = await journal.commit((state) => join(person, state, settings), signal);
      if (person.groupsLeftOut) {
        log.warn(
          { user: name },
          'the OIDC provider left out the groups: have it send only those that the gallery uses',
        );
      }
      const expiresAt = Date.now() + settings.GALLERY_OIDC_SESSION_HOURS * HOUR_MS;
      const signIn = { userId, epoch, expiresAt, oidc: { idToken: request.idToken } };
      return { session: await sessions.extend(request.sessionToken, { signIn }) };
    },

    async SignOut({ sessionToken }) {
      const { session } = await sessions.find(sessionToken);
      if (session) await sessions.end(session);
      return { idToken: session?.signIn?.oidc?.idToken };
    },
  };
}
