// One scan, as a pipeline: list the storage, read the folders that changed, match them against the catalog,
// make a plan, and apply it.
import type { GetInventoryResponse, ScanOptions } from '../generated/catalog.js';
import { GalleryError, messageOf } from '../platform/errors.js';
import { type CodedMessage, codedPartOf } from '../platform/messages.js';
import { fileArchived } from '../platform/storage/refusals.js';
import type { Listing, ReadableStorage } from '../platform/storage/storage.js';
import { TimeSlices } from '../platform/time-slices.js';
import type { AccessClient } from './access-client.js';
import { type ApplyDependencies, applyPlan, madeUpIds, type PlannedFolders, reserveIds } from './apply.js';
import type { CatalogClient } from './catalog-client.js';
import { scannerError } from './error-codes.js';
import { diffFolders, type FolderDiff, reopenFolders } from './list/folder-diff.js';
import { LibraryListing } from './list/listing.js';
import { MoveCandidates } from './list/move-candidates.js';
import { keyOfShot } from './match/model.js';
import { scanMessage } from './messages.js';
import { READER_VERSION } from './metadata/read-media.js';
import { appLibraryNote, isLitter, isSkippedPath } from './naming/litter.js';
import type { Rules } from './naming/rules.js';
import { describePlan } from './plan/describe.js';
import { isTooManyMissing, type Plan, planBatch } from './plan/plan.js';
import { createFileReader } from './read/file-reader.js';
import { compressFolder, type ScannedFolder } from './read/read-folder.js';
import { inRuns, readFolders } from './read/read-folders.js';
import type { ReaderThreads } from './read/reader-threads.js';
import { unpackScanCache } from './read/scan-cache.js';
import { MAX_NOTES, Report } from './report.js';
import { TreeUpdate } from './tree-update.js';

/** A first scan whose listing takes longer than this shows some albums before it goes on. */
const PREVIEW_AFTER_MS = 250;
/** A low estimate. Matching blocks the process, so the scan's lease is first extended by the time that it may take. */
const PLANNED_PHOTOS_A_SECOND = 10_000;

export interface ScanParts {
  options: ScanOptions;
  photos: ReadableStorage;
  threads: ReaderThreads | undefined;
  rules: Rules;
  legacyEncoding: string;
  catalog: CatalogClient;
  access: AccessClient;
  /** Is told of new albums as soon as they are in the catalog. */
  onAlbumsAdded?: (albumIds: readonly number[]) => void;
  report: Report;
  signal: AbortSignal;
}

interface Pass extends ScanParts {
  listing: LibraryListing;
  /** The catalog was empty when the scan began. */
  first: boolean;
}

const heldBecause = (missing: number, count: number, { dryRun }: ScanOptions): CodedMessage =>
  scanMessage(dryRun ? 'scan-would-be-held' : 'scan-held', { missing, count });

async function* listStorage({ photos, rules, report, signal }: ScanParts): AsyncGenerator<Listing> {
  const appLibraries = new Set<string>();
  function exclude(name: string): boolean {
    const note = appLibraryNote(name);
    if (note && !appLibraries.has(name)) report.problem(name, note);
    if (note) appLibraries.add(name);
    return note !== undefined || isLitter(name);
  }
  try {
    for await (const part of photos.list({ exclude, signal })) {
      const archived = part.objects.flatMap(({ key, archived }) =>
        archived ? { key, ...codedPartOf(fileArchived()) } : [],
      );
      for (const { key, ...message } of [...part.unreadable, ...part.skipped, ...archived]) {
        if (![key, `${key}/`].some((path) => rules.place(path) === 'ignored')) report.problem(key, message);
      }
      yield part;
    }
  } catch (cause) {
    const why =
      cause instanceof GalleryError ? cause : scannerError('listing-failed', { detail: messageOf(cause) });
    // Not `unavailable`: that is for the other services, which are given another try.
    throw new GalleryError('unprocessable', why, { cause });
  }
}

/** The photos and problems of a folder that has not changed still count. */
async function reportUnchanged(
  { unchanged, albumsByPath }: FolderDiff,
  { catalog, report }: Pass,
): Promise<void> {
  const wanted: string[] = [];
  for (const { path, problemCount } of unchanged) {
    for (const { photoCount } of albumsByPath.get(path) ?? []) report.counts.photosUnchanged += photoCount;
    if (problemCount > 0 && report.counts.problems < MAX_NOTES) wanted.push(path);
    report.counts.problems += problemCount;
  }
  for await (const { memo } of catalog.folders(wanted))
    report.folderProblems(unpackScanCache(memo).problems, 0);
}

/** Makes the catalog match these folders of the listing. If the scan is to be held, it gives the reason. */
async function scanFolders(
  paths: readonly string[],
  inventory: GetInventoryResponse,
  pass: Pass,
): Promise<CodedMessage | undefined> {
  const { options, listing, rules, catalog, access, report, first } = pass;
  const { full, dryRun, allowRemovals, showNewText } = options;
  const rulesDigest = `${rules.digest} ${READER_VERSION} ${pass.legacyEncoding}`;
  const diff = await diffFolders(inventory, paths, {
    listing,
    catalog,
    rulesDigest,
    full: full || showNewText,
  });
  const isAway = (path: string): boolean => listing.isAway(path);
  const tree = new TreeUpdate(inventory, { catalog, access, report, isAway, dryRun });
  if (diff.changed.length + diff.gone.length === 0) {
    await reportUnchanged(diff, pass);
    await tree.apply();
    return undefined;
  }

  const now = Date.now();
  const decisions = await access.decisions(diff.albums, catalog);
  const candidates = await MoveCandidates.find(diff, { listing, rules, catalog, decisions });
  reopenFolders(diff, candidates.reopened);
  await reportUnchanged(diff, pass);
  const reader = createFileReader({ ...pass, confirm: !first });
  const dependencies: ApplyDependencies = { catalog, access, decisions, addedAt: first ? 0 : now };

  async function plan({ scanned, gone }: PlannedFolders, withCandidates = false): Promise<Plan> {
    const albumsAt = [...scanned.map(({ record }) => record.path), ...gone].flatMap(
      (path) => diff.albumsByPath.get(path) ?? [],
    );
    const known = scanned
      .flatMap((folder) => folder.known)
      .concat(withCandidates ? candidates.withoutFolder : []);
    const albums = albumsAt.concat(withCandidates ? diff.albums.filter(({ missing }) => missing) : []);
    const scannedAlbums = scanned.flatMap((folder) => folder.albums);
    const size = scannedAlbums.reduce((sum, { shots }) => sum + shots.length, known.length);
    await catalog.busyFor(Math.floor(size / PLANNED_PHOTOS_A_SECOND));
    const made = await planBatch({ scannedAlbums, known, albums }, { decisions, now, isAway });
    describePlan(report, made);
    return made;
  }

  const reserve = dryRun ? madeUpIds() : catalog.reserve.bind(catalog);

  /** Reserves ids for what the plan adds, and notes its albums in `tree`. Returns a function that writes the plan. */
  async function prepare(made: Plan, folders: PlannedFolders): Promise<() => Promise<void>> {
    const idOf = await reserveIds(made, decisions, reserve);
    tree.note(made, idOf);
    return async () => {
      await applyPlan(made, idOf, folders, dependencies);
      pass.onAlbumsAdded?.(made.albums.filter(({ match }) => !match).map(idOf));
    };
  }

  async function planAndApply(scanned: readonly ScannedFolder[], held = false): Promise<void> {
    const made = await plan({ scanned, gone: [] });
    if (held || scanned.length === 0) return;
    const write = await prepare(made, { scanned, gone: [] });
    if (!dryRun) await write();
  }

  // A held scan must change nothing, so nothing is written until it is known whether this one is held.
  const mayBeHeld =
    !allowRemovals && isTooManyMissing(full ? diff.photoCount : candidates.mayGoMissing, diff.photoCount);
  // Folders that something may have moved into or out of, as in a rename, are `linked`: they are planned together
  // at the end. The others are written as they are read, or `postponed` if the scan may be held.
  const linked: ScannedFolder[] = [];
  const postponed: ScannedFolder[] = [];
  const slices = new TimeSlices();
  for await (const run of readFolders(diff, { ...pass, reader, full, decisions, candidates, rulesDigest })) {
    const separate: ScannedFolder[] = [];
    for (const folder of run) {
      if (candidates.isLinked(folder)) linked.push(compressFolder(folder));
      else if (mayBeHeld) postponed.push(compressFolder(folder));
      else separate.push(folder);
      if (slices.isOver()) await slices.next();
    }
    await planAndApply(separate);
  }

  const together = { scanned: linked, gone: diff.gone };
  const last = await plan(together, true);
  // Files that an earlier release listed and this one skips are no sign of a disk that is away.
  const skipped = last.missingPhotos.filter((photo) => isSkippedPath(keyOfShot(photo))).length;
  const [missing, total] = [last.missingPhotos.length - skipped, diff.photoCount - skipped];
  const held = !allowRemovals && isTooManyMissing(missing, total);
  for (const run of inRuns(postponed, ({ record }) => listing.count(record.path)))
    await planAndApply(run, held);
  if (!held) await tree.apply(await prepare(last, together));
  // A scan that was killed may have put photos on the review list that it never recorded.
  if (!held && !dryRun) await access.retire(decisions.orphanedReviewIds.map((photoId) => ({ photoId })));
  return held ? heldBecause(missing, total, options) : undefined;
}

/** One scan, from the listing to the last write. If it is held, it gives the reason. */
export async function scan(parts: ScanParts): Promise<CodedMessage | undefined> {
  const { options, catalog, report } = parts;
  let inventory = await catalog.inventory();
  const listing = new LibraryListing();
  const pass = { ...parts, listing, first: inventory.albums.length + inventory.folders.length === 0 };

  let previewAt =
    pass.first && !options.dryRun && !options.full ? performance.now() + PREVIEW_AFTER_MS : Infinity;
  for await (const part of listStorage(parts)) {
    listing.add(part);
    report.counts.filesListed = listing.fileCount;
    if (performance.now() < previewAt) continue;
    // A bucket may have more files to come of the folder that it listed last.
    const [paths] = inRuns(listing.paths().slice(0, -1), (path) => listing.count(path));
    if (!paths) continue;
    previewAt = Infinity;
    const preview = new Report();
    await scanFolders(paths, inventory, { ...pass, report: preview });
    report.takeOver(preview);
    inventory = await catalog.inventory();
  }

  // An empty listing means that every photo would go missing, so the scan is held without loading any.
  const total = inventory.albums
    .filter(({ source }) => !isSkippedPath(source?.path ?? ''))
    .reduce((sum, { photoCount }) => sum + photoCount, 0);
  if (listing.paths().length === 0 && total > 0 && !options.allowRemovals) {
    report.counts.photosMissing = total;
    report.counts.albumsMissing = inventory.albums.filter(({ missing }) => !missing).length;
    return heldBecause(total, total, options);
  }
  return scanFolders(listing.paths(), inventory, pass);
}
