// What a scan and a purge ask for, so that policies follow the photos.
import type { PolicyCopy } from '../../generated/access.js';
import { type Change, endReviews, groupByPolicy, type PolicyChange } from '../journal/entry.js';
import type { State } from '../journal/state.js';
import { HIDDEN, type NodeTarget, type Policy, type Target } from '../model.js';
import type { AdminCalls, AccessParts } from '../parts.js';

/** For each photo that has no policy, the distinct policies of its sources. */
function candidates(
  copies: readonly PolicyCopy[],
  policies: ReadonlyMap<number, Policy>,
): Map<number, Set<Policy>> {
  const found = new Map<number, Set<Policy>>();
  for (const { photoId, sourcePhotoIds } of copies) {
    if (policies.has(photoId)) continue;
    for (const id of sourcePhotoIds) {
      const policy = policies.get(id);
      if (policy) found.set(photoId, (found.get(photoId) ?? new Set<Policy>()).add(policy));
    }
  }
  return found;
}

/** Gives each copy what `adapt` makes of its sources' policy, or hides it where theirs differ. */
export function copiedPolicies(
  copies: readonly PolicyCopy[],
  state: State,
  adapt = (policy: Policy): Policy => policy,
): PolicyChange[] {
  const found = candidates(copies, state.policies.TARGET_PHOTO);
  return groupByPolicy('TARGET_PHOTO', found.keys(), (id) => {
    const [policy, other] = new Set(Array.from(found.get(id) ?? [], adapt));
    return other ? HIDDEN : policy;
  });
}

function withoutDecisions(state: State, target: Target, purged: readonly number[]): Change[] {
  const ids = purged.filter((id) => state.policies[target].has(id));
  const unset: Change[] = ids.length > 0 ? [{ kind: 'set-policy', target, ids, policy: null }] : [];
  return [...unset, ...endReviews(state, target, purged)];
}

function linksWithout(state: State, albums: ReadonlySet<number>, collections: ReadonlySet<number>): Change[] {
  return state.links.all().flatMap((link): Change[] => {
    if (link.kind !== 'share') return [];
    const albumIds = link.albumIds.filter((id) => !albums.has(id));
    const collectionIds = link.collectionIds?.filter((id) => !collections.has(id));
    const same =
      albumIds.length === link.albumIds.length && collectionIds?.length === link.collectionIds?.length;
    return same ? [] : [{ kind: 'put-link', link: { ...link, albumIds, collectionIds } }];
  });
}

/** What is purged leaves the tree too, or it would follow its collection once its policy is gone. */
function outOfTree(state: State, target: NodeTarget, purged: readonly number[]): Change[] {
  const removed = purged.filter((id) => state.places[target].has(id));
  return removed.length > 0 ? [{ kind: 'place', target, placed: [], removed }] : [];
}

export function upkeepCalls({ journal }: AccessParts): AdminCalls<'CopyPhotoPolicies' | 'Forget'> {
  return {
    CopyPhotoPolicies: ({ actor, copies }, { signal }) =>
      journal.commit((state) => {
        const found = candidates(copies, state.policies.TARGET_PHOTO);
        const copiedPhotoIds = [...found.keys()];
        const changes = copiedPolicies(copies, state);
        return {
          draft: changes.length > 0 ? { action: 'ACTION_COPY_POLICIES', actor, changes } : undefined,
          answer: {
            copiedPhotoIds,
            ambiguousPhotoIds: copiedPhotoIds.filter((id) => found.get(id)?.size !== 1),
          },
        };
      }, signal),

    Forget: ({ actor, albumIds, photoIds, collectionIds }, { signal }) =>
      journal.commit((state) => {
        const changes = [
          ...withoutDecisions(state, 'TARGET_COLLECTION', collectionIds),
          ...withoutDecisions(state, 'TARGET_ALBUM', albumIds),
          ...withoutDecisions(state, 'TARGET_PHOTO', photoIds),
          ...outOfTree(state, 'TARGET_COLLECTION', collectionIds),
          ...outOfTree(state, 'TARGET_ALBUM', albumIds),
          ...linksWithout(state, new Set(albumIds), new Set(collectionIds)),
        ];
        return {
          draft: changes.length > 0 ? { action: 'ACTION_FORGET', actor, changes } : undefined,
          answer: {},
        };
      }, signal),
  };
}
