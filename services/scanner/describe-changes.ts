import type { AlbumSource, KnownAlbum } from '../generated/catalog.js';
import { displayKey, keyIn } from '../platform/storage/keys.js';
import type { Diff } from './diff/diff.js';
import type { Match } from './diff/match-photos.js';
import type { Group, Traits } from './diff/model.js';
import { plural, type Report } from './report.js';

type Outcome = 'Added' | 'Changed' | 'Moved' | 'Restored' | 'Unchanged';

const shown = ({ folder, name }: Traits): string => displayKey(keyIn(folder, name));
const titleOf = ({ name, date, category }: AlbumSource): string =>
  `"${name}" (${[date, category].filter(Boolean).join(', ')})`;

function outcomeOf(file: Traits, match: Match | undefined): Outcome {
  if (!match || match.by === 'import') return 'Added';
  const { missing, folder, name, contentVersion } = match.photo;
  if (missing) return 'Restored';
  if (folder !== file.folder || name !== file.name) return 'Moved';
  return contentVersion === file.contentVersion ? 'Unchanged' : 'Changed';
}

function describeAlbum(
  report: Report,
  group: Group,
  source: AlbumSource,
  album: KnownAlbum | undefined,
  added: number,
): void {
  const say = (message: string): void => report.change(group.path, message);
  const title = titleOf(source);
  if (!album?.source) {
    report.counts.albumsAdded += 1;
    say(`New album ${title}, with ${plural(group.files.length, 'photo')}.`);
  } else if (album.missing) {
    report.counts.albumsRestored += 1;
    say(`The album ${title} is back.`);
  } else if (album.source.path !== group.path) {
    report.counts.albumsMoved += 1;
    say(`The album ${title} moved here from ${displayKey(album.source.path) || 'the top folder'}.`);
  } else if (titleOf(album.source) !== title) say(`The album ${titleOf(album.source)} becomes ${title}.`);
  else if (added > 0) say(`The album ${title} gains ${plural(added, 'photo')}.`);
}

/** Puts what a diff does to one album and its photos into the report. */
export function describeGroup(report: Report, changes: Diff, group: Group, source: AlbumSource): void {
  const addedBefore = report.counts.photosAdded;
  for (const file of group.files) {
    report.counts[`photos${outcomeOf(file, changes.matches.get(file))}`] += 1;
    const precaution = changes.precautions.get(file);
    const key = keyIn(file.folder, file.name);
    if (precaution?.kind === 'hide') {
      report.problem(
        key,
        `An ambiguous match: this may be the photo ${shown(precaution.like)}, which has a policy of its own. It is hidden until you give it a policy or take this one away.`,
      );
    } else if (precaution?.sources[0]) {
      report.change(key, `A copy of ${shown(precaution.sources[0])}, so it starts with that photo's policy.`);
    }
  }
  describeAlbum(report, group, source, changes.albumOf.get(group), report.counts.photosAdded - addedBefore);
  if (changes.doubtful.has(group)) {
    report.problem(
      group.path,
      'An ambiguous match: this folder may or may not be an earlier album. It is a new album, which nobody sees until you share it.',
    );
  }
}

export function describeLosses(report: Report, albums: readonly KnownAlbum[], photoCount: number): void {
  report.counts.photosMissing += photoCount;
  report.counts.albumsMissing += albums.length;
  for (const { source } of albums)
    if (source) report.change(source.path, `The album ${titleOf(source)} is missing.`);
}
