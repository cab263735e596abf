import { LRUCache } from 'lru-cache';
import type { Folder, GetInventoryResponse, KnownAlbum } from '../generated/catalog.js';
import { indexBy } from '../platform/index-by.js';
import { folderOf } from '../platform/storage/keys.js';
import type { CatalogLink } from './catalog-link.js';
import type { LibraryListing } from './listing.js';
import { normalised } from './naming/keys.js';
import type { Rules } from './naming/rules.js';

/** How the listing stands to the catalog, folder by folder. */
export interface Survey {
  albums: KnownAlbum[];
  /** Those that are not missing. */
  albumsByPath: Map<string, KnownAlbum[]>;
  /** Where the missing albums were, in normal form. */
  missingPaths: Set<string>;
  photoCount: number;
  /** The folders that the catalog knows. */
  stored: Set<string>;
  unchanged: Folder[];
  /** With the new ones. The last by name, often the newest, come first. */
  changed: string[];
  gone: string[];
}

export function surveyFolders(
  { albums, folders }: GetInventoryResponse,
  listing: LibraryListing,
  paths: readonly string[],
  digestOf: (path: string) => string | undefined,
): Survey {
  const present = albums.filter(({ missing }) => !missing);
  const albumsByPath = indexBy(present, ({ source }) => [source?.path ?? '']);
  const records = new Map(folders.map((folder) => [folder.path, folder]));
  const stored = new Set([...records.keys(), ...albumsByPath.keys()]);
  const listed = new Set(paths);
  const unchanged: Folder[] = [];
  const changed: string[] = [];
  for (const path of paths) {
    const record = records.get(path);
    if (record && record.digest === digestOf(path)) unchanged.push(record);
    else changed.push(path);
  }
  return {
    albums,
    albumsByPath,
    missingPaths: new Set(
      albums.flatMap(({ missing, source }) => (missing ? [normalised(source?.path ?? '')] : [])),
    ),
    photoCount: present.reduce((sum, { photoCount }) => sum + photoCount, 0),
    stored,
    unchanged,
    changed: changed.sort().reverse(),
    gone: [...stored].filter((path) => !listed.has(path) && !listing.isUnreadable(path)),
  };
}

/** The photos that may turn up elsewhere: those whose files changed or went, and the missing ones. */
export interface Strays {
  /** At most so many could be marked missing. */
  count: number;
  /** Now and then it says yes wrongly, which costs only time. */
  mayInclude(fingerprint: string): boolean;
  /** Where the missing ones were, in normal form. */
  folders: ReadonlySet<string>;
  /** The folders that hold a recent copy of one: perhaps the first half of a rename. */
  copiedTo: ReadonlySet<string>;
}

export async function findStrays(
  survey: Survey,
  listing: LibraryListing,
  rules: Rules,
  catalog: CatalogLink,
  copiedSince: number,
): Promise<Strays> {
  const markOf = (fingerprint: string): number => parseInt(fingerprint.slice(0, 7), 16);
  const marks = new Set<number>();
  const folders = new Set<string>();
  const copiedTo = new Set<string>();
  let count = 0;
  let earliest = Infinity;
  // With no file left, none could be one of them.
  if (listing.fileCount > 0) {
    const listedIn = new LRUCache<string, Map<string, string>>({
      max: 50,
      memoMethod: (path) => new Map(listing.files(path).map(({ key, version }) => [key, version])),
    });
    for await (const page of catalog.photos([
      ...survey.changed.filter((path) => survey.stored.has(path)),
      ...survey.gone,
    ])) {
      for (const { original, addedAt } of page) {
        const { key = '', storageVersion, fingerprint = '' } = original ?? {};
        if (listedIn.memo(folderOf(key)).get(key) === storageVersion && typeof rules.place(key) !== 'string')
          continue;
        count += 1;
        marks.add(markOf(fingerprint));
        earliest = Math.min(earliest, addedAt);
      }
    }
  }
  if (count > 0) {
    for await (const page of catalog.photos({ addedSince: Math.max(copiedSince, earliest + 1) })) {
      for (const { key, fingerprint } of page.flatMap(({ original }) => original ?? []))
        if (marks.has(markOf(fingerprint))) copiedTo.add(folderOf(key));
    }
  }
  if (survey.changed.length + copiedTo.size > 0) {
    for await (const page of catalog.photos('missing')) {
      for (const { key, fingerprint } of page.flatMap(({ original }) => original ?? [])) {
        marks.add(markOf(fingerprint));
        folders.add(normalised(folderOf(key)));
      }
    }
  }
  return { count, folders, copiedTo, mayInclude: (fingerprint) => marks.has(markOf(fingerprint)) };
}

/** Counts these folders among the changed ones, so that they are read and compared. */
export function reopen(survey: Survey, paths: ReadonlySet<string>): void {
  for (const { path } of survey.unchanged) if (paths.has(path)) survey.changed.push(path);
  survey.unchanged = survey.unchanged.filter(({ path }) => !paths.has(path));
}
