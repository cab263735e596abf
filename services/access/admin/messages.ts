// From the stored records, which hold ids and hashes, to the messages of the protos, which hold names.
import type * as Proto from '../../generated/access.js';
import type { PolicyChange } from '../journal/entry.js';
import type { State } from '../journal/state.js';
import type {
  LocationGrant,
  Policy,
  Review,
  ShareLink,
  SignInLink,
  Target,
  User,
  UserGroup,
} from '../model.js';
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
  const { name, email, permissions, disabled, identity, notices, language } = user;
  const groups = namesOf(user.groupIds, nameOf);
  const oidc = { oidc: !!identity, oidcGroups: identity?.groups };
  return { name, email, groups, permissions, disabled, notices, language, ...oidc };
}

export function memberIds(state: State, groupId: number): number[] {
  return state.users.all().flatMap(({ id, groupIds }) => (groupIds.includes(groupId) ? id : []));
}

export function groupMessage(group: UserGroup, members: readonly number[], nameOf: NameOf): Proto.GroupInit {
  return { name: group.name, permissions: group.permissions, members: namesOf(members, nameOf) };
}

export const LOCATION_VALUES = {
  hidden: 'LOCATION_HIDDEN',
  files: 'LOCATION_FILES',
  shown: 'LOCATION_SHOWN',
} as const satisfies Record<LocationGrant, Proto.Location>;

/** `files` is left out, as it is in all that was stored before there was a choice. */
export function storedLocation(given: Proto.Location): { location?: LocationGrant } {
  if (given === 'LOCATION_UNSPECIFIED' || given === 'LOCATION_FILES') return {};
  return { location: given === 'LOCATION_SHOWN' ? 'shown' : 'hidden' };
}

/** For these reasons it is probably something that the owner does not want shown. */
const SUGGEST_DISMISSAL: readonly Proto.ReviewReason[] = [
  'REVIEW_REASON_RESEMBLES_RESTRICTED',
  'REVIEW_REASON_REJECTED',
  'REVIEW_REASON_FOLDER_MOVED',
  'REVIEW_REASON_FOLDER_COPIED',
];

const ID_LISTS = {
  TARGET_COLLECTION: 'collectionIds',
  TARGET_ALBUM: 'albumIds',
  TARGET_PHOTO: 'photoIds',
} as const;

export function reviewMessage(target: Target, ids: number[], review: Review): Proto.ReviewInit {
  const suggestion = SUGGEST_DISMISSAL.includes(review.reason) ? 'VERDICT_DISMISS' : 'VERDICT_ACCEPT';
  return { ...review, [ID_LISTS[target]]: ids, suggestion };
}

export function policyMessage(
  { userIds, groupIds, location = 'files', ...flags }: Policy,
  nameOf: NameOf,
): Proto.PolicyInit {
  return {
    ...flags,
    location: LOCATION_VALUES[location],
    users: namesOf(userIds, nameOf),
    groups: namesOf(groupIds, nameOf),
  };
}

export function policyUseMessage({ policy, ids, target }: PolicyChange, nameOf: NameOf): Proto.PolicyUseInit {
  return { ids, target, policy: policy && policyMessage(policy, nameOf) };
}

export function signInLinkMessage(link: SignInLink, user: string, lastUsedAt = 0): Proto.SignInLinkInit {
  const { id, createdAt, expiresAt, singleUse, spent, mailed } = link;
  return { id, user, createdAt, expiresAt, singleUse, mailed: !!mailed, lastUsedAt: spent?.at ?? lastUsedAt };
}

export function shareLinkMessage(link: ShareLink, lastUsedAt = 0): Proto.ShareLinkInit {
  const { id, label, albumIds, collectionIds, createdAt, expiresAt, download, passwordHash } = link;
  return {
    id,
    label,
    albumIds,
    collectionIds,
    location: LOCATION_VALUES[link.location ?? 'files'],
    createdAt,
    expiresAt,
    download,
    hasPassword: passwordHash !== '',
    lastUsedAt,
  };
}
