import type { ScanOptions } from '../generated/catalog.js';
import { GalleryError, messageOf } from '../platform/errors.js';
import type { Listing, ReadableStorage } from '../platform/storage/storage.js';
import type { AccessLink } from './access-link.js';
import type { CatalogLink } from './catalog-link.js';
import { createFileReader } from './file-reader.js';
import { LibraryListing } from './listing.js';
import { isLitter } from './naming/litter.js';
import type { Rules } from './naming/rules.js';
import { inRuns } from './read-folders.js';
import { reconcile } from './reconcile.js';
import { Report } from './report.js';
import { surveyFolders } from './survey.js';

/** A first scan whose listing takes longer than this shows some albums before it goes on. */
const PREVIEW_AFTER_MS = 250;

export interface ScanParts {
  options: ScanOptions;
  photos: ReadableStorage;
  rules: Rules;
  catalog: CatalogLink;
  access: AccessLink;
  report: Report;
  signal: AbortSignal;
}

async function* listParts({ photos, signal }: ScanParts): AsyncGenerator<Listing> {
  try {
    yield* photos.list({ exclude: isLitter, signal });
  } catch (cause) {
    const message =
      cause instanceof GalleryError ? cause.message : `The photos could not be listed (${messageOf(cause)}).`;
    // Not `unavailable`: that is for the other services, which are given another try.
    throw new GalleryError('unprocessable', message, { cause });
  }
}

/** One scan, from the listing to the last write. Gives a sentence if it is held. */
export async function scan(parts: ScanParts): Promise<string | undefined> {
  const { options, photos, rules, catalog, report, signal } = parts;
  if (options.dryRun) catalog.stopWriting();
  let inventory = await catalog.inventory();
  const first = inventory.albums.length + inventory.folders.length === 0;
  const addedAt = first ? 0 : Date.now();
  const listing = new LibraryListing();

  async function bringUp(paths: readonly string[], into: Report): Promise<string | undefined> {
    const digestOf = (path: string): string | undefined =>
      options.full ? undefined : listing.digest(path, rules.digest);
    const survey = surveyFolders(inventory, listing, paths, digestOf);
    const read = createFileReader({ photos, signal, report: into, confirm: !first });
    return reconcile(options, { ...parts, report: into, survey, listing, read, full: options.full, addedAt });
  }

  let previewAt = first && !options.dryRun && !options.full ? performance.now() + PREVIEW_AFTER_MS : Infinity;
  for await (const part of listParts(parts)) {
    listing.add(part);
    report.counts.filesListed = listing.fileCount;
    for (const { key, message } of [...part.unreadable, ...part.skipped]) {
      if (![key, `${key}/`].some((path) => rules.place(path) === 'ignored')) report.problem(key, message);
    }
    if (performance.now() < previewAt) continue;
    // A bucket may have more files to come of the folder that it listed last.
    const [paths] = inRuns(listing.paths().slice(0, -1), (path) => listing.count(path));
    if (!paths) continue;
    previewAt = Infinity;
    const preview = new Report();
    await bringUp(paths, preview);
    report.takeOver(preview);
    inventory = await catalog.inventory();
  }
  return bringUp(listing.paths(), report);
}
