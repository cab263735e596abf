import type { Photo } from '../generated/catalog.js';
import { indexBy } from '../platform/index-by.js';
import { folderOf } from '../platform/storage/keys.js';
import type { CatalogLink } from './catalog-link.js';
import { unpackMemo } from './memo.js';
import { type Parcel, parcelOf } from './parcel.js';
import { type FolderSurroundings, readFolder } from './read-folder.js';
import type { Report } from './report.js';
import type { Survey } from './survey.js';

/** The first batch is small, so that the first albums show at once. */
const FIRST_BATCH_FILES = 100;
const BATCH_FILES = 1000;
const BATCH_FOLDERS = 50;

/** Cuts a list of folders into runs of about a thousand files. */
export function* inRuns<T>(folders: Iterable<T>, filesIn: (folder: T) => number): Generator<T[]> {
  let [run, files, limit]: [T[], number, number] = [[], 0, FIRST_BATCH_FILES];
  for (const folder of folders) {
    run.push(folder);
    files += filesIn(folder);
    if (files < limit && run.length < BATCH_FOLDERS) continue;
    yield run;
    [run, files, limit] = [[], 0, BATCH_FILES];
  }
  if (run.length > 0) yield run;
}

/** Reads the folders that changed. The next run is being read while the caller writes one. */
export async function* readFolders(
  survey: Survey,
  around: FolderSurroundings & { catalog: CatalogLink; report: Report },
): AsyncGenerator<Parcel[]> {
  const { listing, rules, catalog, report, full } = around;

  // Progress needs a total before the folders are opened. The reader puts it right as each one is.
  const expected = (path: string): number => (full || !survey.stored.has(path) ? listing.count(path) : 0);
  for (const path of survey.changed) report.counts.filesToRead += expected(path);

  async function readRun(paths: string[]): Promise<Parcel[]> {
    const stored = paths.filter((path) => survey.stored.has(path));
    const pages: Photo[][] = [];
    for await (const page of catalog.photos(stored)) pages.push(page);
    const photosIn = indexBy(pages.flat(), ({ original }) => [folderOf(original?.key ?? '')]);
    const memos = new Map<string, Buffer>();
    for await (const { path, memo } of catalog.folders(stored)) memos.set(path, memo);
    return Promise.all(
      paths.map(async (path) => {
        const photos = photosIn.get(path) ?? [];
        report.counts.filesToRead -= expected(path);
        const contents = await readFolder(path, photos, unpackMemo(memos.get(path)), around);
        report.folderProblems(contents.problems, contents.problems.length);
        return parcelOf(contents, photos, listing.digest(path, rules.digest));
      }),
    );
  }

  let ready: Parcel[] | undefined;
  for (const paths of inRuns(survey.changed, (path) => listing.count(path))) {
    const reading = readRun(paths);
    // It is awaited below, unless the caller fails first.
    reading.catch(() => undefined);
    if (ready) yield ready;
    ready = await reading;
  }
  if (ready) yield ready;
}
