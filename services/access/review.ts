// The calls of ReviewService: what a scan asks and records, and how an admin settles what waits.
import type * as Proto from '../generated/access.js';
import { platformError } from '../platform/error-codes.js';
import { highestId } from '../platform/ids.js';
import { indexBy } from '../platform/index-by.js';
import type { Handlers } from '../platform/rpc/endpoint.js';
import { reviewMessage } from './admin/messages.js';
import { checkedIds, NOUNS } from './admin/policies.js';
import { copiedPolicies } from './admin/upkeep.js';
import { accessError } from './error-codes.js';
import { Inheritance } from './inheritance.js';
import { type Change, endReviews, groupByPolicy, type ReviewChange } from './journal/entry.js';
import type { Journal } from './journal/journal.js';
import type { State } from './journal/state.js';
import { HIDDEN, SCAN_ACTOR, type Target, TARGETS } from './model.js';
import type { AccessParts } from './parts.js';
import { allowsNobody, restricts, sharesPhotos } from './rules.js';
import { refuseWhileRestoring } from './transfer/guard.js';
import { Audiences } from './tree/audiences.js';

function listReviews({ reviews }: State, target: Target): Proto.ReviewInit[] {
  return Array.from(
    indexBy(reviews[target], ([, review]) => [review]),
    ([review, waiting]) =>
      reviewMessage(
        target,
        waiting.map(([id]) => id),
        review,
      ),
  );
}

function describeDecisions(state: State): Proto.DescribeDecisionsResponseInit {
  const { policies, places, chosenByAdmin } = state;
  const [tree, audiences] = [new Inheritance(state), new Audiences(state)];
  const linked = state.links.all().flatMap((link) => (link.kind === 'share' ? link.albumIds : []));
  const chosenAlbumIds = [...policies.TARGET_ALBUM.keys(), ...linked, ...chosenByAdmin.TARGET_ALBUM];
  const albumIds = [...new Set([...chosenAlbumIds, ...places.TARGET_ALBUM.keys()])];
  function isClosed(id: number): boolean {
    const access = tree.ofAlbum(id);
    if (!access.policy) return false;
    const above = access.sourceId
      ? tree.ancestors('TARGET_COLLECTION', access.sourceId)
      : tree.ancestors('TARGET_ALBUM', id);
    return above.some((each) => audiences.widens(access, tree.ofCollection(each)));
  }
  return {
    ownPolicies: Array.from(
      indexBy(policies.TARGET_PHOTO, ([, policy]) => [policy]),
      ([policy, holders]) => ({
        photoIds: holders.map(([id]) => id),
        hidden: allowsNobody(policy),
        restricts: restricts(policy),
        review: policy.review,
      }),
    ),
    reviews: listReviews(state, 'TARGET_PHOTO'),
    chosenPhotoIds: [...chosenByAdmin.TARGET_PHOTO],
    chosenAlbumIds,
    sharedAlbumIds: albumIds.filter((id) =>
      sharesPhotos(tree.ofAlbum(id).policy, audiences.links(tree.ofAlbum(id), id).length > 0),
    ),
    reviewAlbumIds: albumIds.filter((id) => tree.ofAlbum(id).policy?.review),
    closedAlbumIds: albumIds.filter(isClosed),
    highestAlbumId: highestId(albumIds),
  };
}

function beginReviews(reviews: readonly Proto.Review[]): ReviewChange[] {
  const createdAt = Date.now();
  return reviews.map(({ photoIds, reason, albumId, relatedPhotoId }) => ({
    kind: 'set-review',
    target: 'TARGET_PHOTO',
    ids: checkedIds(photoIds, 'photo'),
    review: { reason, albumId, relatedPhotoId, createdAt },
  }));
}

function retirePhotos(photos: readonly Proto.RetiredPhoto[], state: State): Change[] {
  const policies = state.policies.TARGET_PHOTO;
  const replaced = photos.filter(({ photoId, successorId }) => successorId && policies.has(photoId));
  const passedOn = new Map(
    replaced
      .filter((each) => state.chosenByAdmin.TARGET_PHOTO.has(each.photoId) && !policies.has(each.successorId))
      .map(({ photoId, successorId }) => [successorId, policies.get(photoId)]),
  );
  return [
    ...groupByPolicy('TARGET_PHOTO', [...passedOn.keys(), ...replaced.map(({ photoId }) => photoId)], (id) =>
      passedOn.get(id),
    ),
    ...endReviews(
      state,
      'TARGET_PHOTO',
      photos.map(({ photoId }) => photoId),
    ),
  ];
}

/** Writes one entry in the scan's name, or none if there is nothing to change. */
function recordForScan(
  journal: Journal,
  action: Proto.Action,
  changesOf: (state: State) => Change[],
  signal: AbortSignal,
): Promise<object> {
  return journal.commit((state) => {
    const changes = changesOf(state);
    return { draft: changes.length > 0 ? { action, actor: SCAN_ACTOR, changes } : undefined, answer: {} };
  }, signal);
}

function checkStillWaiting(
  state: State,
  target: Target,
  ids: readonly number[],
  basedOnRevision: number,
): void {
  const settled = ids.find((id) => !state.reviews[target].has(id));
  if (settled) throw platformError(`${NOUNS[target]}-not-in-review`, { id: settled });
  const changed = ids.find((id) => state.lastChangeOf(target, id) > basedOnRevision);
  if (changed) throw accessError(`${NOUNS[target]}-changed`, { id: changed });
}

export function reviewCalls({ journal }: AccessParts): Handlers<Proto.ReviewServiceDefinition> {
  return {
    async DescribeDecisions() {
      const state = await journal.current();
      refuseWhileRestoring(state);
      return describeDecisions(state);
    },

    async RestrictPhotos({ reviews, copies }, { signal }) {
      const carry = (state: State): Change[] =>
        copiedPolicies(copies, state, (policy) =>
          allowsNobody(policy) ? policy : state.canonical({ ...policy, withinAlbum: true }),
        );
      await recordForScan(journal, 'ACTION_COPY_POLICIES', carry, signal);
      return recordForScan(journal, 'ACTION_HOLD_FOR_REVIEW', () => beginReviews(reviews), signal);
    },

    RetirePhotos: ({ photos }, { signal }) =>
      recordForScan(journal, 'ACTION_FORGET', (state) => retirePhotos(photos, state), signal),

    async ListReviews() {
      const state = await journal.current();
      refuseWhileRestoring(state);
      const reviews = TARGETS.flatMap((target) => listReviews(state, target));
      return {
        reviews: reviews.sort((a, b) => Number(b.createdAt) - Number(a.createdAt)),
        revision: state.revision,
      };
    },

    SettleReviews(
      { actor, photoIds, albumIds, collectionIds, verdict, basedOnRevision = Infinity },
      { signal },
    ) {
      if (verdict === 'VERDICT_UNSPECIFIED') throw accessError('review-outcome-invalid');
      const given = { TARGET_COLLECTION: collectionIds, TARGET_ALBUM: albumIds, TARGET_PHOTO: photoIds };
      const targets = TARGETS.filter((target) => given[target].length > 0);
      const lists = (targets.length > 0 ? targets : (['TARGET_PHOTO'] as const)).map((target) => ({
        target,
        ids: checkedIds(given[target], NOUNS[target]),
      }));
      const accepts = verdict === 'VERDICT_ACCEPT';
      return journal.commit((state) => {
        const changes = lists.flatMap(({ target, ids }): Change[] => {
          checkStillWaiting(state, target, ids, basedOnRevision);
          // With inherit, the share links of an album or a collection go on showing its photos.
          const policy = { ...HIDDEN, inherit: target !== 'TARGET_PHOTO' };
          const hiding: Change[] = accepts ? [] : [{ kind: 'set-policy', target, ids, policy }];
          return [...endReviews(state, target, ids), ...hiding];
        });
        return {
          draft: { action: accepts ? 'ACTION_ACCEPT_REVIEW' : 'ACTION_DISMISS_REVIEW', actor, changes },
          answer: { revision: state.revision + 1 },
        };
      }, signal);
    },
  };
}
