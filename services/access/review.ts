// The calls of ReviewService: what a scan asks and records, and how an admin settles what waits.
import type * as Proto from '../generated/access.js';
import { GalleryError } from '../platform/errors.js';
import { indexBy } from '../platform/index-by.js';
import type { Handlers } from '../platform/rpc/server.js';
import { checkedIds } from './admin/policies.js';
import { copiedPolicies } from './admin/upkeep.js';
import { type Change, endReviews, groupByPolicy, type ReviewChange } from './journal/entry.js';
import type { Journal } from './journal/journal.js';
import type { State } from './journal/state.js';
import { hasExpired, HIDDEN, SCAN_ACTOR, type ShareLink } from './model.js';
import type { AccessParts } from './parts.js';
import { allowsNobody, restricts, sharesPhotos } from './rules.js';
import { refuseWhileRestoring } from './transfer/guard.js';

/** For these reasons the photo is probably one that the owner does not want shown. */
const SUGGEST_DISMISSAL: readonly Proto.ReviewReason[] = [
  'REVIEW_REASON_RESEMBLES_RESTRICTED',
  'REVIEW_REASON_REJECTED',
];

function listReviews({ reviews }: State): Proto.ReviewInit[] {
  return Array.from(
    indexBy(reviews, ([, review]) => [review]),
    ([review, waiting]) => ({
      ...review,
      photoIds: waiting.map(([id]) => id),
      suggestion: SUGGEST_DISMISSAL.includes(review.reason)
        ? ('VERDICT_DISMISS' as const)
        : ('VERDICT_ACCEPT' as const),
    }),
  ).sort((a, b) => b.createdAt - a.createdAt);
}

function describeDecisions(state: State): Proto.DescribeDecisionsResponseInit {
  const { TARGET_ALBUM: albumPolicies, TARGET_PHOTO: photoPolicies } = state.policies;
  const links = state.links.all().filter((link): link is ShareLink => link.kind === 'share');
  const linked = new Set(links.flatMap((link) => (hasExpired(link, Date.now()) ? [] : link.albumIds)));
  const albumIds = [...new Set([...albumPolicies.keys(), ...links.flatMap((link) => link.albumIds)])];
  return {
    ownPolicies: Array.from(
      indexBy(photoPolicies, ([, policy]) => [policy]),
      ([policy, holders]) => ({
        photoIds: holders.map(([id]) => id),
        hidden: allowsNobody(policy),
        restricts: restricts(policy),
        review: policy.review,
      }),
    ),
    reviews: listReviews(state),
    chosenPhotoIds: [...state.chosenByAdmin.TARGET_PHOTO],
    chosenAlbumIds: [...albumIds, ...state.chosenByAdmin.TARGET_ALBUM],
    sharedAlbumIds: albumIds.filter((id) => sharesPhotos(albumPolicies.get(id), linked.has(id))),
    reviewAlbumIds: albumIds.filter((id) => albumPolicies.get(id)?.review),
  };
}

function beginReviews(reviews: readonly Proto.Review[]): ReviewChange[] {
  const createdAt = Date.now();
  return reviews.map(({ photoIds, reason, albumId, relatedPhotoId }) => ({
    kind: 'set-review',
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
      state.reviews,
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
      return { reviews: listReviews(state), revision: state.revision };
    },

    SettleReviews({ actor, photoIds, verdict, basedOnRevision = Infinity }, { signal }) {
      if (verdict === 'VERDICT_UNSPECIFIED')
        throw new GalleryError('invalid', 'A review ends by accepting or by dismissing.');
      const ids = checkedIds(photoIds, 'photo');
      return journal.commit((state) => {
        const settled = ids.find((id) => !state.reviews.has(id));
        if (settled)
          throw new GalleryError(
            'not-found',
            `Photo ${settled} does not wait for review, so nothing was changed.`,
          );
        const changed = ids.find((id) => state.lastChangeOf('TARGET_PHOTO', id) > basedOnRevision);
        if (changed) {
          throw new GalleryError(
            'conflict',
            `Photo ${changed} changed in the meantime, so nothing was saved. Look at it again first.`,
          );
        }
        const accepts = verdict === 'VERDICT_ACCEPT';
        const changes: Change[] = endReviews(state.reviews, ids);
        if (!accepts) changes.push({ kind: 'set-policy', target: 'TARGET_PHOTO', ids, policy: HIDDEN });
        return {
          draft: { action: accepts ? 'ACTION_ACCEPT_REVIEW' : 'ACTION_DISMISS_REVIEW', actor, changes },
          answer: { revision: state.revision + 1 },
        };
      }, signal);
    },
  };
}
