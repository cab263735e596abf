// Puts the plan for the tree into the scan's report.
import type { Review } from '../../generated/access.js';
import type { CodedMessage } from '../../platform/messages.js';
import { displayKey } from '../../platform/storage/keys.js';
import { scanMessage } from '../messages.js';
import type { Report } from '../report.js';
import type { CollectionStep, TreePlan } from './tree.js';

export function describeTree(report: Report, { collections, missing }: TreePlan): void {
  for (const { path, name, missing: wasMissing } of missing)
    if (!wasMissing) report.change(path, scanMessage('collection-missing', { collection: name }));
  for (const { action, path, name: collection, match } of collections) {
    const from = displayKey(match?.collection.path ?? '');
    if (action === 'add') report.change(path, scanMessage('collection-added', { collection }));
    if (action === 'restore') report.change(path, scanMessage('collection-back', { collection }));
    if (action === 'move') report.change(path, scanMessage('collection-moved', { collection, path: from }));
  }
}

function whyItWaits({ reason, albumId }: Review, albumPaths: ReadonlyMap<number, string>): CodedMessage {
  switch (reason) {
    case 'REVIEW_REASON_FOLDER_MOVED':
      return scanMessage('review-folder-moved');
    case 'REVIEW_REASON_FOLDER_COPIED':
      return scanMessage('review-folder-copied', { path: displayKey(albumPaths.get(albumId) ?? '') });
    case 'REVIEW_REASON_COLLECTION_IN_DOUBT':
      return scanMessage('review-collection-in-doubt');
    case 'REVIEW_REASON_FOLDER_GONE':
      return scanMessage('review-folder-gone');
    default:
      return scanMessage('review-requested');
  }
}

export function describeTreeReviews(
  report: Report,
  reviews: readonly Review[],
  { albums, collections }: TreePlan,
  idOf: (step: CollectionStep) => number,
): void {
  if (reviews.length === 0) return;
  const albumPaths = new Map(albums.map(({ album }) => [album.id, album.path]));
  const collectionPaths = new Map(collections.map((step) => [idOf(step), step.path]));
  for (const review of reviews) {
    const paths = [
      ...review.collectionIds.map((id) => collectionPaths.get(id)),
      ...review.albumIds.map((id) => albumPaths.get(id)),
    ];
    const say = review.reason === 'REVIEW_REASON_REQUESTED' ? 'change' : 'problem';
    for (const path of paths) report[say](path ?? '', whyItWaits(review, albumPaths));
  }
}
