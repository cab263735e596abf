// Users and groups: making, changing and deleting them, and erasing a deleted user.
import type { PutUserRequest } from '../../generated/access.js';
import { accessError } from '../error-codes.js';
import type { Change, EntryDraft } from '../journal/entry.js';
import type { State } from '../journal/state.js';
import {
  erasedName,
  hasExpired,
  newUser,
  type Permission,
  PERMISSIONS,
  sortedIds,
  type User,
} from '../model.js';
import { byName, checkedEmail, checkedLanguage, checkedName, existing, idsOfNames } from '../names.js';
import type { AdminCalls, AccessParts } from '../parts.js';
import { enabledUsers, isAdmin, sameAlias, userPrincipal } from '../principals.js';
import type { AccessSettings } from '../settings.js';
import { signInLinksOf } from './links.js';
import { groupMessage, memberIds, presentNames, userMessage } from './messages.js';

type PeopleCall =
  | `${'Put' | 'Delete'}${'User' | 'Group'}`
  | `List${'Users' | 'Groups' | 'DeletedUsers'}`
  | 'SignOutEverywhere'
  | 'EraseUser';

export function checkedPermissions(given: readonly string[]): Permission[] {
  const known = PERMISSIONS.filter((permission) => given.includes(permission));
  if (known.length === new Set(given).size) return known;
  throw accessError('permission-unknown');
}

/** The name of the user or group that a put changes, or else makes. */
function nameToPut(
  kind: 'user' | 'group',
  old: { name: string } | undefined,
  { name, createOnly }: { name: string; createOnly: boolean },
): string {
  if (old && createOnly) throw accessError(`${kind}-name-taken`, { name: old.name });
  return old?.name ?? checkedName(kind, name);
}

/**
 * Refuses a user's change that would leave no admin. It tries the change on a copy, so it covers every way
 * of losing the permission. The API token is no user, and cannot lock itself out.
 */
function keepingAnAdmin(draft: EntryDraft, state: State, settings: AccessSettings): EntryDraft {
  if (!draft.actor?.user) return draft;
  const hasAdmin = (people: State): boolean =>
    enabledUsers(people).some((user) => isAdmin(userPrincipal(people, user, settings)));

  const after = state.peopleOnly();
  after.apply(draft);
  if (hasAdmin(after) || !hasAdmin(state)) return draft;
  throw accessError('last-admin');
}

function edited(user: User, request: PutUserRequest, state: State): User {
  const { email, groups, permissions, disabled, notices, language } = request;
  return {
    ...user,
    email: email === undefined || email === user.email ? user.email : checkedEmail(email),
    groupIds: groups ? idsOfNames('group', state.groups, groups.values) : user.groupIds,
    permissions: permissions ? checkedPermissions(permissions.values) : user.permissions,
    disabled: disabled ?? user.disabled,
    // So that enabling them again brings no old sign-in back.
    epoch: disabled && !user.disabled ? user.epoch + 1 : user.epoch,
    notices: (notices ?? user.notices) || undefined,
    language: language === undefined ? user.language : checkedLanguage(language),
  };
}

/** Ends the links that wait in a user's mailbox, which may be in other hands. The sign-ins from them stay. */
function expireMailedLinks(state: State, user: User): Change[] {
  const now = Date.now();
  return signInLinksOf(state, user)
    .filter((link) => link.mailed && !hasExpired(link, now))
    .map((link) => ({ kind: 'put-link', link: { ...link, expiresAt: now } }));
}

/** Membership is kept on the user, so this changes each user who joins or leaves. */
function membershipChanges(state: State, groupId: number, members: ReadonlySet<number>): Change[] {
  return state.users
    .all()
    .filter(({ id, groupIds }) => members.has(id) !== groupIds.includes(groupId))
    .map((user) => {
      const groupIds = members.has(user.id)
        ? sortedIds([...user.groupIds, groupId])
        : user.groupIds.filter((id) => id !== groupId);
      return { kind: 'put-user', user: { ...user, groupIds } };
    });
}

const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

export function peopleCalls({ journal, eraser, settings }: AccessParts): AdminCalls<PeopleCall> {
  /** Writes what `decide` drafts, unless that changes nothing or leaves no admin. */
  const commit = <T>(signal: AbortSignal, decide: (state: State) => EntryDraft & { answer: T }): Promise<T> =>
    journal.commit((state) => {
      const { answer, ...draft } = decide(state);
      return { draft: draft.changes.length > 0 ? keepingAnAdmin(draft, state, settings) : undefined, answer };
    }, signal);

  return {
    async ListUsers() {
      const state = await journal.current();
      const users = state.users.all().sort(byName);
      return { users: users.map((user) => userMessage(user, presentNames(state))) };
    },

    async ListGroups() {
      const state = await journal.current();
      const groups = state.groups.all().sort(byName);
      return {
        groups: groups.map((each) => groupMessage(each, memberIds(state, each.id), presentNames(state))),
      };
    },

    PutUser: (request, { signal }) =>
      commit(signal, (state) => {
        const old = state.users.find(request.name);
        const name = nameToPut('user', old, request);
        const user = edited(old ?? newUser(state.nextId, name), request, state);
        const expiries = old && !sameAlias(old.email, user.email) ? expireMailedLinks(state, old) : [];
        return {
          action: 'ACTION_PUT_USER',
          actor: request.actor,
          name,
          changes: isSame(user, old) ? [] : [{ kind: 'put-user', user }, ...expiries],
          answer: { user: userMessage(user, presentNames(state)), created: !old },
        };
      }),

    PutGroup: ({ actor, permissions, members, ...request }, { signal }) =>
      commit(signal, (state) => {
        const old = state.groups.find(request.name);
        const name = nameToPut('group', old, request);
        const group = { ...(old ?? { id: state.nextId, name, permissions: [] }) };
        if (permissions) group.permissions = checkedPermissions(permissions.values);
        const userIds = members
          ? idsOfNames('user', state.users, members.values)
          : memberIds(state, group.id);
        const moves = membershipChanges(state, group.id, new Set(userIds));
        return {
          action: 'ACTION_PUT_GROUP',
          actor,
          name,
          memberIds: userIds,
          changes: moves.length === 0 && isSame(group, old) ? [] : [{ kind: 'put-group', group }, ...moves],
          answer: { group: groupMessage(group, userIds, presentNames(state)), created: !old },
        };
      }),

    DeleteUser: ({ actor, name }, { signal }) =>
      commit(signal, (state) => {
        const user = existing('user', state.users, name);
        const changes: Change[] = [
          { kind: 'delete-user', id: user.id },
          ...signInLinksOf(state, user).map(({ id }) => ({ kind: 'delete-link', id }) as const),
        ];
        return { action: 'ACTION_DELETE_USER', actor, name: user.name, changes, answer: {} };
      }),

    DeleteGroup: ({ actor, name }, { signal }) =>
      commit(signal, (state) => {
        const group = existing('group', state.groups, name);
        const changes: Change[] = [{ kind: 'delete-group', id: group.id }];
        return { action: 'ACTION_DELETE_GROUP', actor, name: group.name, changes, answer: {} };
      }),

    SignOutEverywhere: ({ actor, name }, { signal }) =>
      commit(signal, (state) => {
        const user = existing('user', state.users, name);
        const changes: Change[] = [
          { kind: 'put-user', user: { ...user, epoch: user.epoch + 1 } },
          ...expireMailedLinks(state, user),
        ];
        return { action: 'ACTION_SIGN_OUT_EVERYWHERE', actor, name: user.name, changes, answer: {} };
      }),

    ListDeletedUsers: async () => ({ users: [...(await journal.current()).deletedUsers.values()].reverse() }),

    async EraseUser({ actor, id }, { signal }) {
      await commit(signal, ({ deletedUsers, erasedUserIds }) => {
        if (!deletedUsers.has(id) && !erasedUserIds.has(id))
          throw accessError('deleted-user-not-found', { id });
        const changes: Change[] = erasedUserIds.has(id) ? [] : [{ kind: 'begin-erasure', userId: id }];
        return { action: 'ACTION_ERASE_USER', actor, name: erasedName(id), changes, answer: {} };
      });
      await eraser.finish();
      return {};
    },
  };
}
