import type { PutUserRequest } from '../../generated/access.js';
import { GalleryError } from '../../platform/errors.js';
import type { Change } from '../journal/entry.js';
import type { State } from '../journal/state.js';
import { newUser, type User } from '../model.js';
import { byName, checkedEmail, checkedName, existing, idsOfNames, quoted } from '../names.js';
import type { AdminCalls, Parts } from '../parts.js';
import { keepingAnAdmin } from './last-admin.js';
import { signInLinksOf } from './links.js';
import { presentNames, userMessage } from './messages.js';
import { checkedPermissions } from './permissions.js';

function edited(user: User, { email, groups, permissions, disabled }: PutUserRequest, state: State): User {
  return {
    ...user,
    email: email === undefined || email === user.email ? user.email : checkedEmail(email),
    groupIds: groups ? idsOfNames('group', state.groups, groups.values) : user.groupIds,
    permissions: permissions ? checkedPermissions(permissions.values) : user.permissions,
    disabled: disabled ?? user.disabled,
    // So that enabling them again brings no old sign-in back.
    epoch: disabled && !user.disabled ? user.epoch + 1 : user.epoch,
  };
}

export function userCalls({
  journal,
  settings,
}: Parts): AdminCalls<'ListUsers' | 'PutUser' | 'DeleteUser' | 'SignOutEverywhere'> {
  return {
    async ListUsers() {
      const state = await journal.current();
      const users = state.users.all().sort(byName);
      return { users: users.map((user) => userMessage(user, presentNames(state))) };
    },

    PutUser: (request, { signal }) =>
      journal.commit((state) => {
        const old = state.users.find(request.name);
        if (old && request.createOnly) {
          throw new GalleryError('conflict', `There is already a user named ${quoted(old.name)}.`);
        }
        const user = edited(old ?? newUser(state.nextId, checkedName('user', request.name)), request, state);
        const answer = { user: userMessage(user, presentNames(state)), created: !old };
        if (JSON.stringify(user) === JSON.stringify(old)) return { answer };
        const changes: Change[] = [{ kind: 'put-user', user }];
        const draft = { action: 'ACTION_PUT_USER', actor: request.actor, name: user.name, changes } as const;
        return { draft: keepingAnAdmin(draft, state, settings), answer };
      }, signal),

    DeleteUser: ({ actor, name }, { signal }) =>
      journal.commit((state) => {
        const user = existing('user', state.users, name);
        const changes: Change[] = [
          { kind: 'delete-user', id: user.id },
          ...signInLinksOf(state, user).map(({ id }) => ({ kind: 'delete-link', id }) as const),
        ];
        const draft = { action: 'ACTION_DELETE_USER', actor, name: user.name, changes } as const;
        return { draft: keepingAnAdmin(draft, state, settings), answer: {} };
      }, signal),

    SignOutEverywhere: ({ actor, name }, { signal }) =>
      journal.commit((state) => {
        const user = existing('user', state.users, name);
        const changes: Change[] = [{ kind: 'put-user', user: { ...user, epoch: user.epoch + 1 } }];
        return {
          draft: { action: 'ACTION_SIGN_OUT_EVERYWHERE', actor, name: user.name, changes },
          answer: {},
        };
      }, signal),
  };
}
