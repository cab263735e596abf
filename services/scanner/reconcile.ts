import type { ScanOptions } from '../generated/catalog.js';
import { isTooManyMissing } from './diff/diff.js';
import { traitsOf } from './diff/model.js';
import { Guards } from './diff/precautions.js';
import { COPY_THEN_DELETE_MS } from './diff/succession.js';
import { unpackMemo } from './memo.js';
import { normalised } from './naming/keys.js';
import { type Parcel, shelve } from './parcel.js';
import type { FolderSurroundings } from './read-folder.js';
import { inRuns, readFolders } from './read-folders.js';
import { MAX_NOTES, plural } from './report.js';
import { findStrays, reopen, type Strays, type Survey } from './survey.js';
import { compareTangled } from './tangle.js';
import { writePlain, type Writing } from './writer.js';

/** Whether a folder can be written with no regard to any other, and to any policy. */
function isPlain({ folder, albums, known }: Parcel, survey: Survey, strays: Strays, guards: Guards): boolean {
  if (strays.copiedTo.has(folder.path)) return false;
  const homes = survey.albumsByPath.get(folder.path) ?? [];
  const byName = new Map(known.map((photo) => [photo.name, photo]));
  const hadMissing = strays.folders.has(normalised(folder.path));
  let stayed = 0;
  let keptAlbums = 0;
  for (const { source, items } of albums) {
    const albumId = homes.find((album) => album.source?.category === source.category)?.id;
    const stayedBefore = stayed;
    for (const file of items.map((item) => traitsOf(item, folder.path))) {
      const photo = byName.get(file.name);
      if (photo && photo.albumId === albumId && photo.contentVersion === file.contentVersion) stayed += 1;
      else if (hadMissing || strays.mayInclude(file.fingerprint) || guards.concern(file, albumId))
        return false;
    }
    if (stayed > stayedBefore) keptAlbums += 1;
  }
  const replacesMissing = keptAlbums < albums.length && survey.missingPaths.has(normalised(folder.path));
  return stayed === known.length && keptAlbums === homes.length && !replacesMissing;
}

/** The problems of a folder that has not changed are still problems. */
async function reportUnchanged({ survey, catalog, report }: Writing): Promise<void> {
  const wanted: string[] = [];
  for (const { path, problemCount } of survey.unchanged) {
    for (const { photoCount } of survey.albumsByPath.get(path) ?? [])
      report.counts.photosUnchanged += photoCount;
    if (problemCount > 0 && report.counts.problems < MAX_NOTES) wanted.push(path);
    report.counts.problems += problemCount;
  }
  for await (const { memo } of catalog.folders(wanted)) report.folderProblems(unpackMemo(memo).problems, 0);
}

/**
 * Brings the catalog up to the listing. Plain folders are written as they are read, and the rest
 * together at the end. Gives a sentence if the scan is to be held.
 */
export async function reconcile(
  options: ScanOptions,
  around: Writing & FolderSurroundings,
): Promise<string | undefined> {
  const { survey, listing, rules, catalog, access } = around;
  const copiedSince = Date.now() - COPY_THEN_DELETE_MS;
  const strays = await findStrays(survey, listing, rules, catalog, copiedSince);
  reopen(survey, strays.copiedTo);
  await reportUnchanged(around);
  const anyKnown = survey.stored.size + survey.albums.length > 0;
  const guards = anyKnown && survey.changed.length > 0 ? await access.guards() : new Guards([]);
  // A held scan changes nothing, so nothing is written while that is open.
  const mayHold =
    !options.allowRemovals &&
    isTooManyMissing(options.full ? survey.photoCount : strays.count, survey.photoCount);

  const tangled: (() => Parcel)[] = [];
  const waiting: { open: () => Parcel; files: number }[] = [];
  for await (const parcels of readFolders(survey, around)) {
    const now: Parcel[] = [];
    for (const parcel of parcels) {
      if (!isPlain(parcel, survey, strays, guards)) tangled.push(shelve(parcel));
      else if (mayHold) waiting.push({ open: shelve(parcel), files: listing.count(parcel.folder.path) });
      else now.push(parcel);
    }
    await writePlain(now, around);
  }

  const tangle =
    tangled.length + survey.gone.length > 0
      ? await compareTangled(tangled, around, strays.copiedTo.size > 0 ? copiedSince : undefined)
      : undefined;
  const tooMany = options.allowRemovals ? undefined : tangle?.tooMany;
  if (tooMany !== undefined) catalog.stopWriting();
  await tangle?.write();
  for (const run of inRuns(waiting, ({ files }) => files))
    await writePlain(
      run.map(({ open }) => open()),
      around,
    );
  return tooMany === undefined
    ? undefined
    : `It would mark ${tooMany} of ${plural(survey.photoCount, 'photo')} missing: check that the photo storage is connected, or allow removals.`;
}
