import type * as Proto from '../../generated/access.js';
import { platformError } from '../../platform/error-codes.js';
import { checkedPermissions } from '../admin/people.js';
import { storedPolicy } from '../admin/policies.js';
import { type Change, groupByPolicy, type PolicyChange } from '../journal/entry.js';
import type { State } from '../journal/state.js';
import { HIDDEN, newUser, type Policy, type Target } from '../model.js';
import { checkedName, idsOfNames, isEmail, quoted } from '../names.js';

function refuse(what: string): never {
  throw platformError('import-overwrites', { what });
}

const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** The users and groups to add. `after` is the state's people, and gains them. */
function peopleChanges(
  { users, groups }: Proto.ImportDecisionsRequest,
  state: State,
  after: State,
): Change[] {
  const changes: Change[] = [];
  const add = (change: Change): void => {
    changes.push(change);
    after.apply({ changes: [change] });
  };
  const deleted = new Set(
    [...state.pastNames].flatMap(([id, name]) => (state.users.get(id) || state.groups.get(id) ? [] : name)),
  );
  const wasDeleted = (name: string): boolean => state.importRevision > 0 && deleted.has(name);

  for (const given of groups) {
    const [name, permissions] = [checkedName('group', given.name), checkedPermissions(given.permissions)];
    const old = after.groups.find(name);
    if (old && !same(old.permissions, permissions)) refuse(`the group ${quoted(name)} has other permissions`);
    if (!old && wasDeleted(name)) refuse(`the group ${quoted(name)} was deleted`);
    if (!old) add({ kind: 'put-group', group: { id: after.nextId, name, permissions } });
  }
  for (const given of users) {
    const name = checkedName('user', given.name);
    const old = after.users.find(name);
    const email = isEmail(given.email) ? given.email : '';
    const wanted = {
      permissions: checkedPermissions(given.permissions),
      disabled: given.disabled,
      groupIds: idsOfNames('group', after.groups, given.groups),
    };
    if (!old && wasDeleted(name)) refuse(`the user ${quoted(name)} was deleted`);
    if (!old && state.importRevision > 0 && state.erasedUserIds.size > 0)
      refuse(`the user ${quoted(name)} may be one who was deleted and erased (if not, make the user first)`);
    // People choose their own names at the provider, so a namesake may be a stranger.
    const known = old?.identity?.aliases.includes(name) || (email !== '' && old?.email === email);
    if (old?.identity && !known && state.importRevision === 0)
      refuse(
        `the user ${quoted(name)} came through OIDC, and may be someone else (give them the same address)`,
      );
    if (old) {
      // The first admin, whom a gallery makes by itself, may gain the groups of their namesake.
      const isFirstAdmin =
        state.importRevision === 0 &&
        old.permissions.includes('PERMISSION_ADMIN') &&
        old.groupIds.length === 0;
      const kept = {
        permissions: old.permissions,
        disabled: old.disabled,
        groupIds: isFirstAdmin ? wanted.groupIds : old.groupIds,
      };
      if (!same(kept, wanted))
        refuse(`the user ${quoted(name)} has other groups or permissions, or is enabled or disabled`);
      if (old.email && email && old.email !== email)
        refuse(`the user ${quoted(name)} has another e-mail address`);
    }
    const user = { ...(old ?? newUser(after.nextId, name)), ...wanted, email: old?.email || email };
    if (!same(user, old)) add({ kind: 'put-user', user });
  }
  return changes;
}

function policyChanges(
  target: Target,
  uses: readonly Proto.PolicyUse[],
  state: State,
  people: State,
): PolicyChange[] {
  const what = target === 'TARGET_ALBUM' ? 'album' : 'photo';
  const wanted = new Map<number, Policy>();
  for (const { policy: given, ids } of uses) {
    if (!given) continue;
    const policy = people.canonical(storedPolicy(given, target, people));
    for (const id of ids) {
      const old = state.policies[target].get(id);
      if (old && people.canonical(old) !== policy) refuse(`${what} ${id} has another policy`);
      // Before the first import, the id meant something else.
      const removed =
        state.importRevision > 0 && (state.policyRevisions[target].get(id) ?? 0) > state.importRevision;
      if (!old && removed) refuse(`the policy of ${what} ${id} was removed`);
      if (!old) wanted.set(id, policy);
    }
  }
  return groupByPolicy(target, wanted.keys(), (id) => wanted.get(id));
}

/**
 * With the old site's patterns, a file that it does not list is one that it would have shown after its next
 * scan. Without patterns it may be one that the site left out on purpose. And beside an absent photo that
 * has a policy of its own, it may be that photo under a new name.
 */
function photosToHide({ files, photoPolicies }: Proto.ImportDecisionsRequest): number[] {
  if (!files) return [];
  const withPolicy = new Set(photoPolicies.flatMap(({ policy, ids }) => (policy ? ids : [])));
  const doubtfulAlbums = new Set(
    files.absentAlbumIds.filter((_, index) => withPolicy.has(files.absentPhotoIds[index] ?? 0)),
  );
  return files.unlistedPhotoIds.filter(
    (id, index) =>
      !withPolicy.has(id) && (!files.hasPatterns || doubtfulAlbums.has(files.unlistedAlbumIds[index] ?? 0)),
  );
}

/** What an import adds to the state. It never changes what is there: a difference is refused. */
export function importChanges(
  request: Proto.ImportDecisionsRequest,
  state: State,
): { changes: Change[]; counts: Proto.ImportDecisionsResponseInit } {
  const after = state.peopleOnly();
  const people = peopleChanges(request, state, after);
  const policies = [
    ...policyChanges('TARGET_ALBUM', request.albumPolicies, state, after),
    ...policyChanges('TARGET_PHOTO', request.photoPolicies, state, after),
  ];
  const hidden = [...new Set([...request.hiddenPhotoIds, ...photosToHide(request)])].filter(
    (id) =>
      !state.policies.TARGET_PHOTO.has(id) &&
      (state.policyRevisions.TARGET_PHOTO.get(id) ?? 0) <= state.transferRevision,
  );
  return {
    changes: [...people, ...policies, ...groupByPolicy('TARGET_PHOTO', hidden, () => HIDDEN)],
    counts: {
      users: people.filter(({ kind }) => kind === 'put-user').length,
      groups: people.filter(({ kind }) => kind === 'put-group').length,
      policies: policies.reduce((sum, { ids }) => sum + ids.length, 0),
      hiddenPhotos: hidden.length,
    },
  };
}
