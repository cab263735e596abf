// Puts a plan into the scan's report. A dry run ends with this.
import type { ReviewReason } from '../../generated/access.js';
import type { AlbumSource } from '../../generated/catalog.js';
import type { CodedMessage } from '../../platform/messages.js';
import { displayKey } from '../../platform/storage/keys.js';
import { keyOfShot } from '../match/model.js';
import { scanMessage } from '../messages.js';
import type { Report } from '../report.js';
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

function whyItWaits(reason: ReviewReason, related: string): CodedMessage {
  switch (reason) {
    case 'REVIEW_REASON_ALBUM_MOVED':
      return scanMessage('review-album-moved');
    case 'REVIEW_REASON_ALBUM_REPLACED':
      return scanMessage('review-album-replaced');
    case 'REVIEW_REASON_CONTENT_CHANGED':
      return scanMessage('review-content-changed');
    case 'REVIEW_REASON_RESEMBLES_RESTRICTED':
      return scanMessage('review-resembles-restricted', { path: related });
    case 'REVIEW_REASON_RESTRICTED_GONE':
      return scanMessage('review-restricted-gone', { path: related });
    case 'REVIEW_REASON_NOT_SHOWN_BEFORE':
      return scanMessage('review-not-shown-before');
    case 'REVIEW_REASON_REJECTED':
      return scanMessage('review-rejected');
    default:
      return scanMessage('review-requested');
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
  if (source) report.change(key, scanMessage('copy-takes-policy', { path: displayKey(keyOfShot(source)) }));
  if (!hold) return;
  report.counts.photosHeld += 1;
  const message = whyItWaits(hold.reason, hold.related ? displayKey(keyOfShot(hold.related)) : '');
  if (hold.reason === 'REVIEW_REASON_REQUESTED') report.change(key, message);
  else report.problem(key, message);
}

function describeAlbum(report: Report, { action, source, match, scanned, photos }: AlbumStep): void {
  const say = (message: CodedMessage): void => report.change(source.path, message);
  const [album, before] = [titleOf(source), match?.album.source];
  const added = photos.filter((step) => step.action === 'add').length;
  report.counts.photosUnchanged += scanned.untouched;
  if (!before) {
    report.counts.albumsAdded += 1;
    say(scanMessage('album-added', { album, count: photos.length }));
  } else if (action === 'restore') {
    report.counts.albumsRestored += 1;
    say(scanMessage('album-back', { album }));
  } else if (action === 'move') {
    report.counts.albumsMoved += 1;
    const path = displayKey(before.path);
    say(path ? scanMessage('album-moved', { album, path }) : scanMessage('album-moved-from-top', { album }));
  } else if (titleOf(before) !== album) say(scanMessage('album-renamed', { before: titleOf(before), album }));
  else if (added > 0) say(scanMessage('album-grew', { album, count: added }));
}

export function describePlan(report: Report, { albums, missingPhotos, missingAlbums }: Plan): void {
  report.counts.photosMissing += missingPhotos.length;
  report.counts.albumsMissing += missingAlbums.length;
  for (const { source } of missingAlbums)
    if (source) report.change(source.path, scanMessage('album-missing', { album: titleOf(source) }));
  for (const album of albums) {
    for (const photo of album.photos) describePhoto(report, photo);
    describeAlbum(report, album);
  }
}
