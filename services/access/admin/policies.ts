import type * as Proto from '../../generated/access.js';
import { GalleryError } from '../../platform/errors.js';
import { type Change, endReviews, groupByPolicy } from '../journal/entry.js';
import type { State } from '../journal/state.js';
import { type Policy, sortedIds, type Target } from '../model.js';
import { idsOfNames } from '../names.js';
import type { AdminCalls, AccessParts } from '../parts.js';
import { scopeOf, THE_PUBLIC } from '../rules.js';
import { refuseWhileRestoring } from '../transfer/guard.js';
import { policyUseMessage, presentNames } from './messages.js';

const MAX_BULK_IDS = 100_000;

function checkedTarget(target: Proto.Target): Target {
  if (target === 'TARGET_ALBUM' || target === 'TARGET_PHOTO') return target;
  throw new GalleryError('invalid', 'A policy is set on albums or on photos.');
}

export function checkedIds(ids: readonly number[], what: string): number[] {
  if (ids.length > MAX_BULK_IDS) {
    throw new GalleryError('too-large', `One change can name at most 100,000 ${what}s.`);
  }
  if (ids.length === 0 || ids.includes(0))
    throw new GalleryError('invalid', `Name at least one ${what}, by its id.`);
  return sortedIds(ids);
}

export function storedPolicy(given: Proto.Policy, target: Target, state: State): Policy {
  return {
    public: given.public,
    userIds: idsOfNames('user', state.users, given.users),
    groupIds: idsOfNames('group', state.groups, given.groups),
    download: given.download,
    inherit: given.inherit && target === 'TARGET_ALBUM',
    ...(given.review && { review: true }),
    ...(given.withinAlbum && target === 'TARGET_PHOTO' && { withinAlbum: true }),
  };
}

function publicScopeWith(state: State, target: Target, ids: number[], policy: Policy | null): Proto.Scope {
  const supposed = new Map(state.policies[target]);
  const reviews = new Map(state.reviews);
  for (const id of ids) {
    if (target === 'TARGET_PHOTO') reviews.delete(id);
    if (policy) supposed.set(id, policy);
    else supposed.delete(id);
  }
  return scopeOf(THE_PUBLIC, { policies: { ...state.policies, [target]: supposed }, reviews });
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
      const what = target === 'TARGET_ALBUM' ? 'album' : 'photo';
      const ids = checkedIds(request.ids, what);
      return journal.commit<Proto.SetPolicyResponseInit>((state) => {
        const { revision } = state;
        const policy = request.policy && storedPolicy(request.policy, target, state);
        const changed = ids.find((id) => state.lastChangeOf(target, id) > basedOnRevision);
        if (changed) {
          throw new GalleryError(
            'conflict',
            `The policy of ${what} ${changed} was changed in the meantime, so nothing was saved. Look at it again first.`,
          );
        }
        if (request.dryRun)
          return { answer: { revision, publicScope: publicScopeWith(state, target, ids, policy) } };
        const changes: Change[] = [{ kind: 'set-policy', target, ids, policy }];
        // Choosing who sees a photo answers the question that its review asked.
        if (target === 'TARGET_PHOTO') changes.push(...endReviews(state.reviews, ids));
        return { draft: { action: 'ACTION_SET_POLICY', actor, changes }, answer: { revision: revision + 1 } };
      }, signal);
    },
  };
}
