import type * as Proto from '../../generated/access.js';
import { accessError } from '../error-codes.js';
import { type Change, endReviews, groupByPolicy, type PolicyChange } from '../journal/entry.js';
import type { State } from '../journal/state.js';
import { type Policy, sortedIds, type Target, TARGETS } from '../model.js';
import { idsOfNames } from '../names.js';
import type { AdminCalls, AccessParts } from '../parts.js';
import { THE_PUBLIC } from '../rules.js';
import { scopeOf } from '../scope.js';
import { refuseWhileRestoring } from '../transfer/guard.js';
import { policyUseMessage, presentNames, storedLocation } from './messages.js';

const MAX_BULK_IDS = 100_000;

export const NOUNS = {
  TARGET_COLLECTION: 'collection',
  TARGET_ALBUM: 'album',
  TARGET_PHOTO: 'photo',
} as const;

function checkedTarget(target: Proto.Target): Target {
  if (target !== 'TARGET_UNSPECIFIED' && TARGETS.includes(target)) return target;
  throw accessError('policy-target-invalid');
}

export function checkedIds(ids: readonly number[], what: string): number[] {
  if (ids.length > MAX_BULK_IDS) {
    throw accessError('too-many-targets', { target: what });
  }
  if (ids.length === 0 || ids.includes(0)) throw accessError('no-target', { target: what });
  return sortedIds(ids);
}

export function storedPolicy(given: Proto.Policy, target: Target, state: State): Policy {
  return {
    public: given.public,
    userIds: idsOfNames('user', state.users, given.users),
    groupIds: idsOfNames('group', state.groups, given.groups),
    download: given.download,
    inherit: given.inherit && target !== 'TARGET_PHOTO',
    ...(given.review && { review: true }),
    ...(given.withinAlbum && target === 'TARGET_PHOTO' && { withinAlbum: true }),
    ...storedLocation(given.location),
  };
}

function publicScopeWith(state: State, changes: readonly PolicyChange[]): Proto.Scope {
  const [policies, reviews] = [{ ...state.policies }, { ...state.reviews }];
  for (const { target, ids, policy } of changes) {
    policies[target] = new Map(policies[target]);
    reviews[target] = new Map(reviews[target]);
    for (const id of ids) {
      reviews[target].delete(id);
      if (policy) policies[target].set(id, policy);
      else policies[target].delete(id);
    }
  }
  return scopeOf(THE_PUBLIC, { policies, reviews, places: state.places });
}

/** The changes that unset the policies of albums and collections, so that they follow the request's collections. */
function followers(request: Proto.SetPolicyRequest): PolicyChange[] {
  const named = new Set(request.ids);
  const lists = [
    ['TARGET_ALBUM', request.followingAlbumIds],
    ['TARGET_COLLECTION', request.followingCollectionIds.filter((id) => !named.has(id))],
  ] as const;
  return lists
    .filter(([, ids]) => request.target === 'TARGET_COLLECTION' && ids.length > 0)
    .map(([target, ids]) => ({
      kind: 'set-policy',
      target,
      ids: checkedIds(ids, NOUNS[target]),
      policy: null,
    }));
}

export function policyCalls({ journal }: AccessParts): AdminCalls<'ListPolicies' | 'SetPolicy'> {
  return {
    async ListPolicies({ target: given, ids, all }) {
      const target = checkedTarget(given);
      const state = await journal.current();
      refuseWhileRestoring(state);
      const policies = state.policies[target];
      const uses = groupByPolicy(target, all ? policies.keys() : new Set(ids), (id) => policies.get(id));
      return {
        policies: uses
          .filter(({ policy }) => policy)
          .map((use) => policyUseMessage(use, presentNames(state))),
        revision: state.revision,
      };
    },

    SetPolicy(request, { signal }) {
      const { actor, basedOnRevision = Infinity } = request;
      const target = checkedTarget(request.target);
      const ids = checkedIds(request.ids, NOUNS[target]);
      const following = followers(request);
      return journal.commit<Proto.SetPolicyResponseInit>((state) => {
        const { revision } = state;
        const policy = request.policy && storedPolicy(request.policy, target, state);
        const wanted: PolicyChange[] = [{ kind: 'set-policy', target, ids, policy }, ...following];
        for (const change of wanted) {
          const changed = change.ids.find((id) => state.lastChangeOf(change.target, id) > basedOnRevision);
          if (changed) {
            throw accessError(`${NOUNS[change.target]}-policy-changed`, { id: changed });
          }
        }
        if (request.dryRun) return { answer: { revision, publicScope: publicScopeWith(state, wanted) } };
        // Choosing who sees something answers the question that its review asked.
        const changes: Change[] = [
          ...wanted,
          ...wanted.flatMap((each) => endReviews(state, each.target, each.ids)),
        ];
        return { draft: { action: 'ACTION_SET_POLICY', actor, changes }, answer: { revision: revision + 1 } };
      }, signal);
    },
  };
}
