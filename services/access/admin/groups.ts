import { GalleryError } from '../../platform/errors.js';
import type { Change } from '../journal/entry.js';
import type { State } from '../journal/state.js';
import { sortedIds } from '../model.js';
import { byName, checkedName, existing, idsOfNames, quoted } from '../names.js';
import type { AdminCalls, Parts } from '../parts.js';
import { keepingAnAdmin } from './last-admin.js';
import { groupMessage, memberIds, presentNames } from './messages.js';
import { checkedPermissions } from './permissions.js';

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

export function groupCalls({
  journal,
  settings,
}: Parts): AdminCalls<'ListGroups' | 'PutGroup' | 'DeleteGroup'> {
  return {
    async ListGroups() {
      const state = await journal.current();
      const groups = state.groups.all().sort(byName);
      return {
        groups: groups.map((each) => groupMessage(each, memberIds(state, each.id), presentNames(state))),
      };
    },

    PutGroup: ({ actor, name, permissions, members, createOnly }, { signal }) =>
      journal.commit((state) => {
        const old = state.groups.find(name);
        if (old && createOnly) {
          throw new GalleryError('conflict', `There is already a group named ${quoted(old.name)}.`);
        }
        const group = { ...(old ?? { id: state.nextId, name: checkedName('group', name), permissions: [] }) };
        if (permissions) group.permissions = checkedPermissions(permissions.values);
        const userIds = members
          ? idsOfNames('user', state.users, members.values)
          : memberIds(state, group.id);
        const moves = membershipChanges(state, group.id, new Set(userIds));
        const answer = { group: groupMessage(group, userIds, presentNames(state)), created: !old };
        if (moves.length === 0 && JSON.stringify(group) === JSON.stringify(old)) return { answer };
        const changes: Change[] = [{ kind: 'put-group', group }, ...moves];
        const draft = {
          action: 'ACTION_PUT_GROUP',
          actor,
          name: group.name,
          memberIds: userIds,
          changes,
        } as const;
        return { draft: keepingAnAdmin(draft, state, settings), answer };
      }, signal),

    DeleteGroup: ({ actor, name }, { signal }) =>
      journal.commit((state) => {
        const group = existing('group', state.groups, name);
        const changes: Change[] = [{ kind: 'delete-group', id: group.id }];
        const draft = { action: 'ACTION_DELETE_GROUP', actor, name: group.name, changes } as const;
        return { draft: keepingAnAdmin(draft, state, settings), answer: {} };
      }, signal),
  };
}
