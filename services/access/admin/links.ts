import type { Actor } from '../../generated/access.js';
import { newToken } from '../../platform/secrets.js';
import { DAY_MS } from '../../platform/time.js';
import { accessError } from '../error-codes.js';
import type { Change } from '../journal/entry.js';
import type { Commit } from '../journal/journal.js';
import type { State } from '../journal/state.js';
import type { AccessLink, ShareLink, SignInLink, User } from '../model.js';
import { existing, UNPRINTABLE } from '../names.js';
import type { AdminCalls, AccessParts } from '../parts.js';
import { hashPassword, hashToken } from '../sign-in/hashes.js';
import { shareLinkMessage, signInLinkMessage, storedLocation } from './messages.js';
import { checkedIds } from './policies.js';

const LAST_MOMENT = Date.UTC(10_000, 0) - 1;
const MAX_LABEL_LENGTH = 200;

type LinkCall = `${'Create' | 'Revoke'}${'SignIn' | 'Share'}Link` | `List${'SignIn' | 'Share'}Links`;

const newestFirst = (a: AccessLink, b: AccessLink): number => b.id - a.id;

export function signInLinksOf(state: State, user: User): SignInLink[] {
  return state.links
    .all()
    .filter((link): link is SignInLink => link.kind === 'sign-in' && link.userId === user.id);
}

function checkedExpiry(expiresAt: number): number {
  if (expiresAt === 0 || (expiresAt > Date.now() && expiresAt <= LAST_MOMENT)) return expiresAt;
  throw accessError('link-expiry-invalid');
}

function checkedLabel(given: string): string {
  const label = given.replace(UNPRINTABLE, ' ').trim();
  if (label.length <= MAX_LABEL_LENGTH) return label;
  throw accessError('link-label-too-long', { limit: MAX_LABEL_LENGTH });
}

function revoke(state: State, actor: Actor | null, kind: AccessLink['kind'], id: number): Commit<object> {
  const link = state.links.get(id);
  if (link?.kind !== kind) throw accessError(`${kind}-link-not-found`, { id });
  const changes: Change[] = [{ kind: 'delete-link', id }];
  const about =
    link.kind === 'share'
      ? ({ action: 'ACTION_REVOKE_SHARE_LINK', name: link.label } as const)
      : ({ action: 'ACTION_REVOKE_SIGN_IN_LINK', name: state.pastNames.get(link.userId) } as const);
  return { draft: { ...about, actor, changes }, answer: {} };
}

export function linkCalls({ journal, store, settings }: AccessParts): AdminCalls<LinkCall> {
  return {
    CreateSignInLink({ actor, user, singleUse, ...request }, { signal }) {
      const createdAt = Date.now();
      const expiresAt = checkedExpiry(
        request.expiresAt ?? createdAt + settings.GALLERY_SIGN_IN_LINK_DAYS * DAY_MS,
      );
      const token = newToken();
      const fields = {
        kind: 'sign-in',
        tokenHash: hashToken(token),
        createdAt,
        expiresAt,
        singleUse,
      } as const;
      return journal.commit((state) => {
        const { id: userId, name } = existing('user', state.users, user);
        const link: SignInLink = { ...fields, id: state.nextId, userId };
        return {
          draft: { action: 'ACTION_CREATE_SIGN_IN_LINK', actor, name, changes: [{ kind: 'put-link', link }] },
          answer: { link: signInLinkMessage(link, name), token },
        };
      }, signal);
    },

    async ListSignInLinks(request) {
      const uses = await store.linkUses();
      const state = await journal.current();
      const user = existing('user', state.users, request.user);
      const links = signInLinksOf(state, user).sort(newestFirst);
      return {
        links: links.map((link) => signInLinkMessage(link, user.name, uses.get(link.id))),
        defaultDays: settings.GALLERY_SIGN_IN_LINK_DAYS,
      };
    },

    RevokeSignInLink: ({ actor, id }, { signal }) =>
      journal.commit((state) => revoke(state, actor, 'sign-in', id), signal),

    async CreateShareLink({ actor, password, download, albumIds, collectionIds, ...request }, { signal }) {
      const token = newToken();
      const fields: Omit<ShareLink, 'id'> = {
        kind: 'share',
        tokenHash: hashToken(token),
        createdAt: Date.now(),
        expiresAt: checkedExpiry(request.expiresAt),
        label: checkedLabel(request.label),
        // It may name no album, if it names a collection.
        albumIds: collectionIds.length > 0 && albumIds.length === 0 ? [] : checkedIds(albumIds, 'album'),
        ...(collectionIds.length > 0 && { collectionIds: checkedIds(collectionIds, 'collection') }),
        ...storedLocation(request.location),
        passwordHash: password && (await hashPassword(password)),
        download,
      };
      return journal.commit((state) => {
        const link = { ...fields, id: state.nextId };
        return {
          draft: {
            action: 'ACTION_CREATE_SHARE_LINK',
            actor,
            name: link.label,
            changes: [{ kind: 'put-link', link }],
          },
          answer: { link: shareLinkMessage(link), token },
        };
      }, signal);
    },

    async ListShareLinks() {
      const uses = await store.linkUses();
      const state = await journal.current();
      const links = state.links.all().filter((link) => link.kind === 'share');
      return { links: links.sort(newestFirst).map((link) => shareLinkMessage(link, uses.get(link.id))) };
    },

    RevokeShareLink: ({ actor, id }, { signal }) =>
      journal.commit((state) => revoke(state, actor, 'share', id), signal),
  };
}
