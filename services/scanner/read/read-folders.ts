// Reads the changed folders in runs, with what the catalog has of each.
import type { Photo } from '../../generated/catalog.js';
import { indexBy } from '../../platform/index-by.js';
import { folderOf } from '../../platform/storage/keys.js';
import type { ObjectInfo } from '../../platform/storage/storage.js';
import type { CatalogClient } from '../catalog-client.js';
import type { Decisions } from '../decisions.js';
import type { FolderDiff, Growth } from '../list/folder-diff.js';
import type { MoveCandidates } from '../list/move-candidates.js';
import type { Report } from '../report.js';
import { type FolderFiles, type ReadDependencies, readFiles } from './read-files.js';
import { readFolder, type ScannedFolder } from './read-folder.js';
import { unpackScanCache } from './scan-cache.js';

/** The first run is small, so that the first albums show at once. */
const FIRST_RUN_FILES = 100;
const RUN_FILES = 1000;
const RUN_FOLDERS = 200;
/** With only one, the readers would stand still between its end and the start of the next. */
const RUNS_AHEAD = 2;

export interface FolderDependencies extends ReadDependencies {
  catalog: CatalogClient;
  report: Report;
  decisions: Decisions;
  candidates: MoveCandidates;
  rulesDigest: string;
}

/** Cuts a list of folders into runs of about a thousand files. */
export function* inRuns<T>(folders: Iterable<T>, filesIn: (folder: T) => number): Generator<T[]> {
  let [run, files, limit]: [T[], number, number] = [[], 0, FIRST_RUN_FILES];
  for (const folder of folders) {
    run.push(folder);
    files += filesIn(folder);
    if (files < limit && run.length < RUN_FOLDERS) continue;
    yield run;
    [run, files, limit] = [[], 0, RUN_FILES];
  }
  if (run.length > 0) yield run;
}

/** Some files take their date or their shot from the files around them, and some make an album of their own. */
function canBeAddedAlone({ files }: FolderFiles, { album }: Growth): boolean {
  const halves = indexBy(files, ({ media }) => (media.livePhotoId ? [media.livePhotoId] : []));
  return (
    files.length > 0 &&
    files.every(
      ({ placement, media }) =>
        placement.category === album.source?.category &&
        (media.capturedAt === '' ||
          ['CAPTURE_SOURCE_UNSPECIFIED', 'CAPTURE_SOURCE_SIDECAR'].includes(media.capturedFrom)) &&
        (media.kind !== 'MEDIA_KIND_VIDEO' || halves.get(media.livePhotoId)?.length !== 1),
    )
  );
}

async function readRun(
  paths: readonly string[],
  diff: FolderDiff,
  dependencies: FolderDependencies,
): Promise<ScannedFolder[]> {
  const { listing, catalog, report, decisions, candidates, rulesDigest } = dependencies;
  const stored = paths.filter((path) => diff.stored.has(path) && !diff.grown.has(path));
  const listed = new Map(paths.map((path) => [path, diff.grown.get(path)?.added ?? listing.files(path)]));
  const pages: Photo[][] = [];
  for await (const page of catalog.photos(stored)) pages.push(page);
  const photosIn = indexBy(pages.flat(), ({ original }) => [folderOf(original?.key ?? '')]);
  const memos = new Map<string, Buffer>();
  for await (const { path, memo } of catalog.folders(stored)) memos.set(path, memo);
  const formerIds = [...listed.values()].flat().flatMap((file) => candidates.formerOwnerOf(file) ?? []);
  const formerOwners = new Map<number | undefined, Photo>();
  for await (const page of catalog.photosById(formerIds))
    for (const photo of page) formerOwners.set(photo.id, photo);
  const formerOwnerOf = (file: ObjectInfo): Photo | undefined =>
    formerOwners.get(candidates.formerOwnerOf(file));

  return Promise.all(
    paths.map(async (path) => {
      const [photos = [], growth] = [photosIn.get(path), diff.grown.get(path)];
      const { skipped } = unpackScanCache(memos.get(path));
      const files = await readFiles(listed.get(path) ?? [], { photos, skipped, formerOwnerOf }, dependencies);
      if (growth && !canBeAddedAlone(files, growth)) {
        diff.grown.delete(path);
        return readRun([path], diff, dependencies);
      }
      const { problems, ...folder } = readFolder({
        path,
        photos,
        growth,
        digest: listing.digest(path, rulesDigest),
        listing: listing.text(path),
        fileCount: listing.count(path),
        photoShowing: (fingerprint) => candidates.photoShowing(fingerprint),
        hasDecision: (id) => decisions.isDecided({ id }) || decisions.isChosen({ id }),
        ...files,
      });
      report.folderProblems(problems, folder.record.problemCount);
      return folder;
    }),
  ).then((folders) => folders.flat());
}

/** The next runs are being read while the caller writes one. */
export async function* readFolders(
  diff: FolderDiff,
  dependencies: FolderDependencies,
): AsyncGenerator<ScannedFolder[]> {
  const { listing, reader, report, full } = dependencies;
  // Progress needs a total before the folders are opened. The reader puts it right as each one is.
  const expected = (paths: readonly string[]): number =>
    paths.reduce((sum, path) => sum + (full || !diff.stored.has(path) ? listing.count(path) : 0), 0);
  const total = expected(diff.changed);
  report.counts.filesToRead += total;
  reader.expect(total);

  const begun: Promise<ScannedFolder[]>[] = [];
  for (const paths of inRuns(diff.changed, (path) => listing.count(path))) {
    report.counts.filesToRead -= expected(paths);
    const reading = readRun(paths, diff, dependencies);
    // It is awaited below, unless the caller fails first.
    reading.catch(() => undefined);
    begun.push(reading);
    if (begun.length > RUNS_AHEAD) yield* begun.splice(0, 1);
  }
  for (const reading of begun) yield await reading;
}
