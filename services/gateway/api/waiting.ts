// What waits for review: photos, albums and collections, as one list.
import { createHash } from 'node:crypto';
import { z } from 'zod';
import type { Review, ReviewReason } from '../../generated/access.js';
import { parseId } from '../http/urls.js';
import type { Translator } from '../../i18n/translator.js';
import { oncePerRequest } from './context.js';
import { presentPhotos, type TargetName } from './sharing.js';

const REASONS = {
  REVIEW_REASON_UNSPECIFIED: 'other',
  REVIEW_REASON_REQUESTED: 'requested',
  REVIEW_REASON_ALBUM_MOVED: 'albumMoved',
  REVIEW_REASON_ALBUM_REPLACED: 'albumReplaced',
  REVIEW_REASON_CONTENT_CHANGED: 'contentChanged',
  REVIEW_REASON_RESEMBLES_RESTRICTED: 'resemblesRestricted',
  REVIEW_REASON_RESTRICTED_GONE: 'restrictedGone',
  REVIEW_REASON_NOT_SHOWN_BEFORE: 'notShownBefore',
  REVIEW_REASON_REJECTED: 'rejected',
  REVIEW_REASON_FOLDER_MOVED: 'folderMoved',
  REVIEW_REASON_FOLDER_COPIED: 'folderCopied',
  REVIEW_REASON_COLLECTION_IN_DOUBT: 'collectionInDoubt',
  REVIEW_REASON_FOLDER_GONE: 'folderGone',
} as const satisfies Record<ReviewReason, string>;

export const reason = z.enum(Object.values(REASONS));
export type ReasonName = z.infer<typeof reason>;

export function reasonSentences(t: Translator): Record<ReasonName, string> {
  return {
    requested: t('You asked to look at what arrives here before anyone else sees it.'),
    albumMoved: t('A shared album moved into this folder, and this was not one of its photos.'),
    albumReplaced: t('All the photos of this shared album were replaced by others.'),
    contentChanged: t('This photo has access of its own, and its file may now hold another picture.'),
    resemblesRestricted: t('This looks like a photo that you hid or kept for chosen people.'),
    restrictedGone: t(
      'A photo that you hid or kept for chosen people went from here. This may be that photo.',
    ),
    notShownBefore: t('The gallery had this file before, and did not show it.'),
    rejected: t('This photo is marked as rejected.'),
    folderMoved: t('This folder was moved to where more people would see it.'),
    folderCopied: t('This folder has the photos, or the place, of an album that fewer people see.'),
    collectionInDoubt: t('A shared collection moved here or was filled anew, and this album was not in it.'),
    folderGone: t('A folder that you closed went from here. This may be that folder.'),
    other: t('A scan was not sure who may see this.'),
  };
}

export interface Reviewed {
  target: TargetName;
  id: number;
}

export interface Waiting extends Reviewed {
  /** A photo's album, or the album itself. 0 for a collection. */
  albumId: number;
  reason: ReasonName;
  review: Review;
}

/** What waits and is not missing, newest first. */
export const loadWaiting = oncePerRequest(async (context) => {
  const { view, reviews } = context;
  const answer = await reviews.ListReviews({});
  const all = answer.reviews.flatMap((review) => {
    const why = REASONS[review.reason] ?? 'other';
    const waiting = (target: TargetName, id: number, albumId: number): Waiting => ({
      target,
      id,
      albumId,
      reason: why,
      review,
    });
    return [
      ...review.collectionIds.flatMap((id) => (view.collection(id) ? waiting('collection', id, 0) : [])),
      ...review.albumIds.flatMap((id) => (view.album(id) ? waiting('album', id, id) : [])),
      ...presentPhotos(context, review.photoIds).map(({ id, albumId }) => waiting('photo', id, albumId)),
    ];
  });
  return { all, revision: answer.revision };
});

/** Photos, albums and collections are numbered apart, so the last two carry their kind. */
export function itemIdOf({ target, id }: Reviewed): number | string {
  return target === 'photo' ? id : `${target}-${id}`;
}

/** Text that is no item's id gives the photo 0, which does not exist. */
export function parseItemId(itemId: number | string): Reviewed {
  const text = String(itemId);
  const target = (['album', 'collection'] as const).find((each) => text.startsWith(`${each}-`));
  return { target: target ?? 'photo', id: parseId(target ? text.slice(target.length + 1) : text) };
}

/**
 * A revision cannot tell what an admin was shown: a scan makes a photo wait before the catalog lists it, and
 * a missing photo that waits may come back. This digest changes in both cases.
 */
export function digestOf(items: readonly Waiting[]): string {
  const lines = items.map((item) => `${itemIdOf(item)} ${item.review.createdAt}`).sort();
  return createHash('sha256').update(lines.join()).digest('base64url').slice(0, 22);
}
