// Compares the listing with the catalog folder by folder, so that a scan looks only at what changed.
import type { Folder, GetInventoryResponse, KnownAlbum } from '../../generated/catalog.js';
import { indexBy } from '../../platform/index-by.js';
import type { ObjectInfo } from '../../platform/storage/storage.js';
import { TimeSlices } from '../../platform/time-slices.js';
import type { CatalogClient } from '../catalog-client.js';
import { shotStemOf } from '../naming/shots.js';
import { LARGE_FOLDER_FILES, type ScanCache, unpackScanCache } from '../read/scan-cache.js';
import { findSidecars, isReadSidecar } from '../sidecars/find-sidecars.js';
import { digestOfListing, type LibraryListing, linesIn, nameInLine } from './listing.js';

/** A large folder that has only gained files, none of which belongs with a file that it had. */
export interface Growth {
  added: ObjectInfo[];
  album: KnownAlbum;
  before: Folder;
  cache: ScanCache;
}

export interface FolderDiff {
  albums: KnownAlbum[];
  /** The albums that are not missing, by their folder. */
  albumsByPath: Map<string, KnownAlbum[]>;
  photoCount: number;
  /** The folders that the catalog knows. */
  stored: Set<string>;
  unchanged: Folder[];
  /** The changed and the new folders. The last by name, often the newest, come first. */
  changed: string[];
  /** Of the changed ones, those in which only the new files need be looked at. */
  grown: Map<string, Growth>;
  gone: string[];
}

export interface DiffSources {
  listing: LibraryListing;
  catalog: CatalogClient;
  /** Stands for all the settings and code that turn files into albums. */
  rulesDigest: string;
  full: boolean;
}

/** The lines that `now` has gained, if it has lost none. Both are sorted. */
function addedLines(before: readonly string[], now: readonly string[]): string[] | undefined {
  const added: string[] = [];
  let kept = 0;
  for (const line of now) {
    if (line === before[kept]) kept += 1;
    else added.push(line);
  }
  return kept === before.length ? added : undefined;
}

/** Whether none of the added files is a version or a sidecar of an old one. */
function standAlone(added: readonly string[], old: readonly string[]): boolean {
  const stems = new Set(added.map(shotStemOf));
  if (old.some((name) => stems.has(shotStemOf(name)))) return false;
  const names = [...old, ...added];
  const isAdded = new Set(added);
  return (
    !names.some(isReadSidecar) ||
    [...findSidecars(names)].every(([name, sidecars]) =>
      sidecars.every((each) => isAdded.has(each) === isAdded.has(name)),
    )
  );
}

function growthOf(
  before: Folder,
  albums: KnownAlbum[],
  { listing, rulesDigest }: DiffSources,
): Growth | undefined {
  const cache = unpackScanCache(before.memo);
  const text = Buffer.from(cache.large?.listing ?? '');
  const [album, other] = albums;
  if (!album || other || digestOfListing(text, rulesDigest) !== before.digest) return undefined;
  const old = linesIn(text);
  const added = addedLines(old, linesIn(listing.text(before.path)));
  if (!added || !standAlone(added.map(nameInLine), old.map(nameInLine))) return undefined;
  return { added: listing.files(before.path, added), album, before, cache };
}

export async function diffFolders(
  { albums, folders }: GetInventoryResponse,
  paths: readonly string[],
  sources: DiffSources,
): Promise<FolderDiff> {
  const { listing, catalog, rulesDigest, full } = sources;
  const present = albums.filter(({ missing }) => !missing);
  const albumsByPath = indexBy(present, ({ source }) => [source?.path ?? '']);
  const records = new Map(folders.map((folder) => [folder.path, folder]));
  const stored = new Set([...records.keys(), ...albumsByPath.keys()]);
  const listed = new Set(paths);
  const unchanged: Folder[] = [];
  const changed: string[] = [];
  const slices = new TimeSlices();
  for (const path of paths) {
    if (slices.isOver()) await slices.next();
    const record = records.get(path);
    if (!full && record?.digest && record.digest === listing.digest(path, rulesDigest))
      unchanged.push(record);
    else changed.push(path);
  }

  const grown = new Map<string, Growth>();
  const large = changed.filter(
    (path) => !full && records.has(path) && listing.count(path) >= LARGE_FOLDER_FILES,
  );
  for await (const before of catalog.folders(large)) {
    const growth = growthOf(before, albumsByPath.get(before.path) ?? [], sources);
    if (growth) grown.set(before.path, growth);
  }
  return {
    albums,
    albumsByPath,
    photoCount: present.reduce((sum, { photoCount }) => sum + photoCount, 0),
    stored,
    unchanged,
    changed: changed.sort().reverse(),
    grown,
    gone: [...stored].filter((path) => !listed.has(path) && !listing.isUnreadable(path)),
  };
}

/** Counts these folders among the changed ones, so that all of each is compared. */
export function reopenFolders(diff: FolderDiff, paths: ReadonlySet<string>): void {
  for (const path of paths) diff.grown.delete(path);
  for (const { path } of diff.unchanged) if (paths.has(path)) diff.changed.push(path);
  diff.unchanged = diff.unchanged.filter(({ path }) => !paths.has(path));
}
