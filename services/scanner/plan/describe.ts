// Puts a plan into the scan's report. A dry run ends with this.
import type { ReviewReason } from '../../generated/access.js';
import type { AlbumSource } from '../../generated/catalog.js';
import { displayKey } from '../../platform/storage/keys.js';
import { keyOfShot } from '../match/model.js';
import { plural, type Report } from '../report.js';
import type { AlbumStep, PhotoStep, Plan } from './plan.js';

const PHOTO_COUNTS = {
  add: 'photosAdded',
  keep: 'photosUnchanged',
  change: 'photosChanged',
  move: 'photosMoved',
  restore: 'photosRestored',
} as const;

const titleOf = ({ name, date, category }: AlbumSource): string =>
  `"${name}" (${[date, category].filter(Boolean).join(', ')})`;

function whyItWaits(reason: ReviewReason, related: string): string {
  switch (reason) {
    case 'REVIEW_REASON_ALBUM_MOVED':
      return 'It waits for review: it is in the folder that a shared album moved to.';
    case 'REVIEW_REASON_ALBUM_REPLACED':
      return 'It waits for review: all the photos of this shared album were replaced.';
    case 'REVIEW_REASON_CONTENT_CHANGED':
      return 'It waits for review: it has access of its own, and may now be another shot.';
    case 'REVIEW_REASON_RESEMBLES_RESTRICTED':
      return `It waits for review: an ambiguous match with the restricted photo ${related}.`;
    case 'REVIEW_REASON_RESTRICTED_GONE':
      return `It waits for review: the restricted photo ${related} has gone, and this may be it.`;
    case 'REVIEW_REASON_NOT_SHOWN_BEFORE':
      return 'It waits for review: the gallery had this file, and did not show it.';
    case 'REVIEW_REASON_REJECTED':
      return 'It waits for review: it is rated as rejected.';
    default:
      return 'It waits for review, as the policy asks.';
  }
}

function describePhoto(report: Report, { action, shot, restriction }: PhotoStep): void {
  report.counts[PHOTO_COUNTS[action]] += 1;
  if (!restriction) return;
  const {
    sources: [source],
    hold,
  } = restriction;
  const key = keyOfShot(shot);
  if (source)
    report.change(key, `A copy of ${displayKey(keyOfShot(source))}, so it starts with that photo's policy.`);
  if (!hold) return;
  report.counts.photosHeld += 1;
  const message = whyItWaits(hold.reason, hold.related ? displayKey(keyOfShot(hold.related)) : '');
  if (hold.reason === 'REVIEW_REASON_REQUESTED') report.change(key, message);
  else report.problem(key, message);
}

function describeAlbum(report: Report, { action, source, match, scanned, photos }: AlbumStep): void {
  const say = (message: string): void => report.change(source.path, message);
  const [title, before] = [titleOf(source), match?.album.source];
  const added = photos.filter((step) => step.action === 'add').length;
  report.counts.photosUnchanged += scanned.untouched;
  if (!before) {
    report.counts.albumsAdded += 1;
    say(`New album ${title}, with ${plural(photos.length, 'photo')}.`);
  } else if (action === 'restore') {
    report.counts.albumsRestored += 1;
    say(`The album ${title} is back.`);
  } else if (action === 'move') {
    report.counts.albumsMoved += 1;
    say(`The album ${title} moved here from ${displayKey(before.path) || 'the top folder'}.`);
  } else if (titleOf(before) !== title) say(`The album ${titleOf(before)} becomes ${title}.`);
  else if (added > 0) say(`The album ${title} gains ${plural(added, 'photo')}.`);
}

export function describePlan(report: Report, { albums, missingPhotos, missingAlbums }: Plan): void {
  report.counts.photosMissing += missingPhotos.length;
  report.counts.albumsMissing += missingAlbums.length;
  for (const { source } of missingAlbums)
    if (source) report.change(source.path, `The album ${titleOf(source)} is missing.`);
  for (const album of albums) {
    for (const photo of album.photos) describePhoto(report, photo);
    describeAlbum(report, album);
  }
}
