// The calls that tell an admin who sees what.
import type * as Proto from '../../generated/access.js';
import { indexBy } from '../../platform/index-by.js';
import { accessError } from '../error-codes.js';
import { Inheritance, type PoliciesAndReviews } from '../inheritance.js';
import type { State } from '../journal/state.js';
import type { NodeTarget, Policy } from '../model.js';
import type { AccessParts, AdminCalls } from '../parts.js';
import { allLiveShareLinks } from '../principals.js';
import { mayExpose } from '../rules.js';
import { refuseWhileRestoring } from '../transfer/guard.js';
import { isHidden } from './hiding.js';
import { checkedIds } from './policies.js';
import { Sharing, type SharingItem, targetOf } from './sharing.js';

function itemsOf({ albumIds, photoIds }: Proto.ListExposedPhotosRequest): SharingItem[] {
  if (photoIds.length !== albumIds.length) throw accessError('photo-albums-missing');
  return albumIds.map((albumId, index) => ({ albumId, photoId: photoIds[index] ?? 0, collectionId: 0 }));
}

function albumItems(albumIds: Iterable<number>): SharingItem[] {
  return Array.from(albumIds, (albumId) => ({ albumId, photoId: 0, collectionId: 0 }));
}

/** The decisions as they would be if these items did not wait for review. */
function asIfAccepted(
  { policies, places, ...state }: State,
  items: readonly SharingItem[],
): PoliciesAndReviews {
  const reviews = { ...state.reviews };
  for (const [target, accepted] of indexBy(items.map(targetOf), ([each]) => [each])) {
    reviews[target] = new Map(reviews[target]);
    for (const [, id] of accepted) reviews[target].delete(id);
  }
  return { policies, places, reviews };
}

function photoExceptions(kind: Proto.PhotoException, state: State): number[] {
  const { policies, reviews } = state;
  const having = (passes: (policy: Policy) => boolean): number[] => {
    const passing = new Set([...new Set(policies.TARGET_PHOTO.values())].filter(passes));
    const ids: number[] = [];
    for (const [id, policy] of policies.TARGET_PHOTO) if (passing.has(policy)) ids.push(id);
    return ids;
  };
  switch (kind) {
    case 'PHOTO_EXCEPTION_OWN_POLICY':
      return [...policies.TARGET_PHOTO.keys()];
    case 'PHOTO_EXCEPTION_HIDDEN':
      return having((policy) => isHidden(policy, state));
    case 'PHOTO_EXCEPTION_WAITING':
      return [...reviews.TARGET_PHOTO.keys()];
    case 'PHOTO_EXCEPTION_MAY_BE_EXPOSED':
      return having(mayExpose);
    case 'PHOTO_EXCEPTION_UNSPECIFIED':
      return [...new Set([...policies.TARGET_PHOTO.keys(), ...reviews.TARGET_PHOTO.keys()])];
  }
}

function askedItems(request: Proto.DescribeSharingRequest): SharingItem[] {
  const { albumIds, photoIds, collectionIds } = request;
  if (collectionIds.length > 0)
    return checkedIds(collectionIds, 'collection').map((collectionId) => ({
      albumId: 0,
      photoId: 0,
      collectionId,
    }));
  if (photoIds.length === 0) return albumItems(checkedIds(albumIds, 'album'));
  checkedIds(photoIds, 'photo');
  return itemsOf(request);
}

function describeCollection(collectionId: number, state: State): Proto.DescribeCollectionResponseInit {
  const tree = new Inheritance(state);
  const below = (target: NodeTarget): number[] =>
    [...state.places[target]].flatMap(([id, { goneAt }]) =>
      !goneAt && tree.ancestors(target, id).includes(collectionId) ? id : [],
    );
  const albumIds = below('TARGET_ALBUM');
  return {
    followingAlbumIds: albumIds.filter((id) => tree.ofAlbum(id).collectionIds.includes(collectionId)),
    ownPolicyAlbumIds: albumIds.filter((id) => state.policies.TARGET_ALBUM.has(id)),
    ownPolicyCollectionIds: below('TARGET_COLLECTION').filter((id) =>
      state.policies.TARGET_COLLECTION.has(id),
    ),
    albumCount: albumIds.length,
  };
}

function albumsByLevel(sharing: Sharing): Proto.ListAlbumsByLevelResponseInit {
  const byLevel = indexBy(sharing.alike(albumItems(sharing.decidedAlbumIds())), ({ sample }) => [
    sharing.seenBy(sample).level,
  ]);
  const at = (level: Proto.SharingLevel): number[] => byLevel.get(level)?.flatMap(({ ids }) => ids) ?? [];
  return {
    publicIds: at('SHARING_LEVEL_PUBLIC'),
    sharedIds: at('SHARING_LEVEL_SHARED'),
    nobodyIds: at('SHARING_LEVEL_NOBODY'),
  };
}

export function sharingCalls({
  journal,
  settings,
}: AccessParts): AdminCalls<
  | 'Explain'
  | 'ListExposedPhotos'
  | 'DescribeSharing'
  | 'DescribeCollection'
  | 'ListAlbumsByLevel'
  | 'ListPhotoExceptions'
> {
  /** Every visit to the overview asks for these, and they take time in proportion to the albums. */
  let lastLevels: { key: string; levels: Proto.ListAlbumsByLevelResponseInit } | undefined;

  return {
    Explain: async (item) => ({ audiences: new Sharing(await journal.current(), settings).audiences(item) }),

    async ListExposedPhotos(request) {
      const sharing = new Sharing(await journal.current(), settings);
      const groups = sharing.alike(itemsOf(request)).filter(({ sample }) => sharing.isExposed(sample));
      const exposed = new Set(groups.flatMap(({ ids }) => ids));
      return { photoIds: request.photoIds.filter((id) => exposed.has(id)) };
    },

    async DescribeSharing(request) {
      const items = askedItems(request);
      const state = await journal.current();
      const sharing = new Sharing(state, settings, request.asIfAccepted ? asIfAccepted(state, items) : state);
      return {
        summaries: sharing.alike(items).map(({ sample, ids }) => ({ ...sharing.summary(sample), ids })),
      };
    },

    async DescribeCollection({ collectionId }) {
      const state = await journal.current();
      refuseWhileRestoring(state);
      return describeCollection(collectionId, state);
    },

    async ListAlbumsByLevel() {
      const state = await journal.current();
      const sharing = new Sharing(state, settings);
      // A share link can expire while the revision stays.
      const key = `${state.revision} ${allLiveShareLinks(state).length}`;
      if (lastLevels?.key !== key) lastLevels = { key, levels: albumsByLevel(sharing) };
      return lastLevels.levels;
    },

    async ListPhotoExceptions({ kind }) {
      const state = await journal.current();
      refuseWhileRestoring(state);
      return { photoIds: photoExceptions(kind, state) };
    },
  };
}
