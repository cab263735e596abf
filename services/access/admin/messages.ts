// From the stored records, which hold ids and hashes, to the messages of the protos, which hold names.
import type * as Proto from '../../generated/access.js';
import type { PolicyChange } from '../journal/entry.js';
import type { State } from '../journal/state.js';
import type { UserGroup, Policy, ShareLink, SignInLink, User } from '../model.js';
import { byName } from '../names.js';

/** Undefined for one that is to be left out. */
export type NameOf = (id: number) => string | undefined;

export function presentNames(state: State): NameOf {
  return (id) => (state.users.get(id) ?? state.groups.get(id))?.name;
}

function namesOf(ids: readonly number[], nameOf: NameOf): string[] {
  return ids
    .flatMap((id) => nameOf(id) ?? [])
    .map((name) => ({ name }))
    .sort(byName)
    .map(({ name }) => name);
}

export function userMessage(user: User, nameOf: NameOf): Proto.UserInit {
  const { name, email, permissions, disabled, identity } = user;
  const groups = namesOf(user.groupIds, nameOf);
  return { name, email, groups, permissions, disabled, oidc: !!identity, oidcGroups: identity?.groups };
}

export function memberIds(state: State, groupId: number): number[] {
  return state.users.all().flatMap(({ id, groupIds }) => (groupIds.includes(groupId) ? id : []));
}

export function groupMessage(group: UserGroup, members: readonly number[], nameOf: NameOf): Proto.GroupInit {
  return { name: group.name, permissions: group.permissions, members: namesOf(members, nameOf) };
}

export function policyMessage({ userIds, groupIds, ...flags }: Policy, nameOf: NameOf): Proto.PolicyInit {
  return { ...flags, users: namesOf(userIds, nameOf), groups: namesOf(groupIds, nameOf) };
}

export function policyUseMessage({ policy, ids }: PolicyChange, nameOf: NameOf): Proto.PolicyUseInit {
  return { ids, policy: policy && policyMessage(policy, nameOf) };
}

export function signInLinkMessage(link: SignInLink, user: string, lastUsedAt = 0): Proto.SignInLinkInit {
  const { id, createdAt, expiresAt, singleUse, spent } = link;
  return { id, user, createdAt, expiresAt, singleUse, lastUsedAt: spent?.at ?? lastUsedAt };
}

export function shareLinkMessage(link: ShareLink, lastUsedAt = 0): Proto.ShareLinkInit {
  const { id, label, albumIds, createdAt, expiresAt, download, passwordHash } = link;
  return {
    id,
    label,
    albumIds,
    createdAt,
    expiresAt,
    download,
    hasPassword: passwordHash !== '',
    lastUsedAt,
  };
}
