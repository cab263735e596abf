// What the mail service asks of access: whom it may write to, what they see, and the links for its mails.
import type { LinkPurpose, RecipientInit, RecipientServiceDefinition } from '../generated/access.js';
import type { Handlers } from '../platform/rpc/endpoint.js';
import { newToken } from '../platform/secrets.js';
import { DAY_MS } from '../platform/time.js';
import { signInLinksOf } from './admin/links.js';
import { accessError } from './error-codes.js';
import type { Change, EntryDraft } from './journal/entry.js';
import type { State } from './journal/state.js';
import { getsMail, hasExpired, type SignInLink, type User } from './model.js';
import { checkedLanguage } from './names.js';
import type { AccessParts } from './parts.js';
import { isAdmin, sameAlias, userPrincipal } from './principals.js';
import { scopeOf } from './scope.js';
import type { AccessSettings } from './settings.js';
import { hashToken } from './sign-in/hashes.js';
import { RateLimiter } from './sign-in/rate-limiter.js';
import { refuseWhileRestoring } from './transfer/guard.js';

const ASKED_LINK_MS = 15 * 60_000;

function recipientOf(state: State, id: number, email?: string): User {
  refuseWhileRestoring(state);
  const user = state.users.get(id);
  if (!user || !getsMail(user) || (email ?? user.email) !== user.email) throw accessError('recipient-gone');
  return user;
}

function recipientMessage(user: User, state: State, settings: AccessSettings): RecipientInit {
  const { id, name, email, notices, identity } = user;
  return {
    id,
    name,
    email,
    language: user.language ?? user.browserLanguage,
    notices,
    noticesRevision: state.noticesRevisions.get(id),
    admin: isAdmin(userPrincipal(state, user, settings, { providerGroups: false })),
    oidc: identity !== undefined,
  };
}

/** Every notice adds a link. One that was opened has to stay, since sign-ins hold only while their link does. */
function withoutUnusedLinks(state: State, user: User, uses: ReadonlyMap<number, number>): Change[] {
  return signInLinksOf(state, user)
    .filter((link) => link.mailed && !link.spent && !uses.has(link.id))
    .filter((link) => hasExpired(link, Date.now() - DAY_MS))
    .map(({ id }) => ({ kind: 'delete-link', id }));
}

function historyOf(purpose: LinkPurpose, { name }: User): Omit<EntryDraft, 'changes'> {
  if (purpose === 'LINK_PURPOSE_NOTICE') return {};
  return { action: 'ACTION_CREATE_SIGN_IN_LINK', actor: { user: '', label: 'mail' }, name };
}

export function recipientCalls({
  journal,
  store,
  settings,
}: AccessParts): Handlers<RecipientServiceDefinition> {
  // Each change is a journal entry, which a user must not be able to add without end.
  const languageChanges = new RateLimiter(10, 600_000);
  return {
    async ListRecipients({ email }) {
      const state = await journal.current();
      refuseWhileRestoring(state);
      const recipients = state.users
        .all()
        .filter((user) => getsMail(user) && (email === undefined || sameAlias(user.email, email)))
        .map((user) => recipientMessage(user, state, settings));
      return { recipients, revision: state.revision, transferRevision: state.transferRevision };
    },

    async GetRecipientScope({ userId }) {
      const state = await journal.current();
      const who = userPrincipal(state, recipientOf(state, userId), settings, { providerGroups: false });
      return { scope: scopeOf(who, state), catalogRevision: state.catalogRevision };
    },

    async CreateMailedLink({ userId, email, purpose, albumId, notForAdmins }, { signal }) {
      const lasting = purpose === 'LINK_PURPOSE_INVITATION' || purpose === 'LINK_PURPOSE_NOTICE';
      const lifeMs = lasting ? settings.GALLERY_SIGN_IN_LINK_DAYS * DAY_MS : ASKED_LINK_MS;
      const token = newToken();
      const uses = await store.linkUses();
      return journal.commit((state) => {
        const user = recipientOf(state, userId, email);
        const link: SignInLink = {
          kind: 'sign-in',
          id: state.nextId,
          userId,
          tokenHash: hashToken(token),
          createdAt: Date.now(),
          expiresAt: Date.now() + lifeMs,
          singleUse: !lasting,
          mailed: { albumId, notForAdmins: notForAdmins || undefined },
        };
        const changes: Change[] = [{ kind: 'put-link', link }, ...withoutUnusedLinks(state, user, uses)];
        return {
          draft: { ...historyOf(purpose, user), changes },
          answer: { token, lifeMinutes: lifeMs / 60_000 },
        };
      }, signal);
    },

    StopNotices: ({ userId }, { signal }) =>
      journal.commit((state) => {
        const user = recipientOf(state, userId);
        if (!user.notices) return { answer: {} };
        const { name } = user;
        const changes: Change[] = [{ kind: 'put-user', user: { ...user, notices: undefined } }];
        const actor = { user: name, label: '' };
        return { draft: { action: 'ACTION_PUT_USER', actor, name, changes }, answer: {} };
      }, signal),

    RememberLanguage: (request, { signal }) =>
      journal.commit((state) => {
        const user = state.users.find(request.user);
        const field = request.chosen ? 'language' : 'browserLanguage';
        const language = checkedLanguage(request.language);
        if (!user || user[field] === language || !languageChanges.take(String(user.id), Date.now()))
          return { answer: {} };
        return {
          draft: { changes: [{ kind: 'put-user', user: { ...user, [field]: language } }] },
          answer: {},
        };
      }, signal),
  };
}
