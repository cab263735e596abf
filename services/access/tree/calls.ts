// The calls of TreeService.
import type * as Proto from '../../generated/access.js';
import { indexBy } from '../../platform/index-by.js';
import type { Handlers } from '../../platform/rpc/endpoint.js';
import { type Change, endReviews, type PlaceChange, type ReviewChange } from '../journal/entry.js';
import type { State } from '../journal/state.js';
import { NODE_TARGETS, type NodeTarget, type TreePlace, SCAN_ACTOR } from '../model.js';
import type { AccessParts } from '../parts.js';
import { reviewMessage } from '../admin/messages.js';
import { refuseWhileRestoring } from '../transfer/guard.js';
import { type NewTree, placeTree } from './placement.js';

const isSamePlace = (a: TreePlace, b: TreePlace | undefined): boolean =>
  a.parentId === b?.parentId && a.formerId === b.formerId && a.goneAt === b.goneAt;

function placeChanges(target: NodeTarget, { places }: NewTree, state: State): PlaceChange[] {
  const before = state.places[target];
  const placed = [...places[target]]
    .filter(([id, place]) => !isSamePlace(place, before.get(id)))
    .map(([id, { parentId, formerId, goneAt }]): PlaceChange['placed'][number] => [
      id,
      parentId,
      formerId,
      goneAt,
    ]);
  const removed = [...before.keys()].filter((id) => !places[target].has(id));
  return placed.length + removed.length > 0 ? [{ kind: 'place', target, placed, removed }] : [];
}

function begunReviews(target: NodeTarget, { reviews }: NewTree, state: State): ReviewChange[] {
  const begun = [...reviews[target]].filter(([id]) => !state.reviews[target].has(id));
  return Array.from(indexBy(begun, ([, review]) => [JSON.stringify(review)]).values(), (alike) => ({
    kind: 'set-review',
    target,
    ids: alike.map(([id]) => id),
    review: alike[0]?.[1] ?? null,
  }));
}

/** Keeps what somebody new would see out of every collection. A new collection holds nothing yet, and stays. */
function deferWidening({ places, widened }: NewTree, state: State): void {
  for (const target of NODE_TARGETS) {
    for (const id of widened[target]) {
      const [old, place] = [state.places[target].get(id), places[target].get(id)];
      const isNewCollection = target === 'TARGET_COLLECTION' && !old;
      if (place && !isNewCollection && place.parentId !== old?.parentId)
        places[target].set(id, { ...place, parentId: 0 });
    }
  }
}

export function treeCalls({ journal }: AccessParts): Handlers<Proto.TreeServiceDefinition> {
  return {
    async GetTree() {
      const state = await journal.current();
      refuseWhileRestoring(state);
      const placements = (target: NodeTarget): Proto.PlacementInit[] =>
        Array.from(state.places[target], ([id, { parentId, formerId }]) => ({ id, parentId, formerId }));
      const linked = state.links.all().flatMap((link) => (link.kind === 'share' && link.collectionIds) || []);
      return {
        collections: placements('TARGET_COLLECTION'),
        albums: placements('TARGET_ALBUM'),
        chosenCollectionIds: [...new Set([...state.chosenByAdmin.TARGET_COLLECTION, ...linked])],
      };
    },

    PlaceTree: (request, { signal }) =>
      journal.commit((state) => {
        refuseWhileRestoring(state);
        const tree = placeTree(request, state, Date.now());
        if (request.restrictOnly) deferWidening(tree, state);
        const begun = NODE_TARGETS.flatMap((target) => begunReviews(target, tree, state));
        const changes: Change[] = NODE_TARGETS.flatMap((target) => {
          const ended = [...state.reviews[target].keys()].filter((id) => !tree.reviews[target].has(id));
          return [...placeChanges(target, tree, state), ...endReviews(state, target, ended)];
        });
        changes.push(...begun);
        const deferred = request.restrictOnly ? tree.widened : { TARGET_ALBUM: [], TARGET_COLLECTION: [] };
        const answer = {
          reviews: begun.flatMap(({ target, ids, review }) =>
            review ? reviewMessage(target, ids, review) : [],
          ),
          deferredAlbumIds: deferred.TARGET_ALBUM,
          incomplete: deferred.TARGET_ALBUM.length + deferred.TARGET_COLLECTION.length > 0,
        };
        if (request.dryRun || changes.length === 0) return { answer };
        const action = begun.length > 0 ? 'ACTION_HOLD_FOR_REVIEW' : undefined;
        return { draft: { action, actor: SCAN_ACTOR, changes }, answer };
      }, signal),
  };
}
