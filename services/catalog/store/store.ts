import type { AlbumSource, Folder, Photo, PhotoScope, RenderFailure, Scan } from '../../generated/catalog.js';

/** How many photos are read or written in one go. */
export const BATCH = 500;

export interface AlbumEdits {
  name?: string;
  date?: string;
  category?: string;
  description?: string;
  coverPhotoId?: number;
}

export interface AlbumRecord {
  id: number;
  /** Rises with every write. */
  revision: number;
  source: AlbumSource;
  edits: AlbumEdits;
  missing: boolean;
  addedAt: number;
  roster: Buffer;
  /** The revision that last changed the manifest. */
  rosterRevision: number;
  /** The length of the manifest when it last had any photo. */
  lastPhotoCount: number;
}

export interface AlbumSummary extends Omit<AlbumRecord, 'roster'> {
  photoCount: number;
  /** The latest revision whose renditions were made ahead of time. */
  renderedRevision: number;
}

/** What a scan says of a collection. */
interface ScannedCollection {
  id: number;
  path: string;
  scannedName: string;
  missing: boolean;
}

/** Each is empty, or 0, unless an admin has set it. */
interface CollectionEdits {
  name: string;
  description: string;
  coverPhotoId: number;
}

export type CollectionRecord = ScannedCollection & CollectionEdits;

export interface ScanRecord extends Scan {
  /** How often it has been claimed. */
  attempts: number;
}

/** The right to change photos and manifests. A store starts with an empty token and zeros. */
export interface Lease {
  token: string;
  /** 0 when it is held for other work than a scan. */
  scanId: number;
  expiresAt: number;
}

export type Counter = 'albums' | 'photos' | 'collections' | 'scans' | 'revision';

/** Only `missing` and `all` select missing photos. */
export type PhotoFilter = { albumId: number } | { folders: readonly string[] } | 'missing' | 'all';

type AlbumSwap = [album: AlbumRecord, revision: number | undefined];

export interface AlbumStore {
  get(ids: readonly number[]): Promise<AlbumRecord[]>;
  /** Every album by rising id, or only the missing ones, or those present that changed since they were rendered. */
  summaries(only?: 'missing' | 'changed'): Promise<AlbumSummary[]>;
  /** In the albums that are not missing. */
  photoCount(): Promise<number>;
  /** Of the albums that are not missing. */
  revisions(): Promise<{ id: number; revision: number }[]>;
  /**
   * Writes it, durably, only if the stored one has this revision, or with none, if there is no such album.
   * What was written before it is then durable too.
   */
  swap(album: AlbumRecord, revision: number | undefined): Promise<boolean>;
  /** The same for each of several albums, at less cost. It is not all or nothing. */
  swapEach(swaps: readonly AlbumSwap[]): Promise<boolean[]>;
  /** Never lowers the rendered revision. */
  markRendered(id: number, revision: number): Promise<void>;
  /** The same for an album's tiles alone, which are rendered before its large views. */
  markTiled(id: number, revision: number): Promise<void>;
  /** By album. */
  tiledRevisions(): Promise<Map<number, number>>;
  remove(ids: readonly number[]): Promise<void>;
}

/** Every write is durable. */
export interface CollectionStore {
  /** By rising id. */
  all(): Promise<CollectionRecord[]>;
  /** By rising id. A collection gets a new stamp with every write. */
  stamps(): Promise<[id: number, stamp: string][]>;
  /** Adds or changes them, and keeps their edits. */
  put(collections: readonly ScannedCollection[]): Promise<void>;
  /** Undefined fields stay as they are. Gives undefined if there is no such collection. */
  edit(id: number, edits: Partial<CollectionEdits>): Promise<CollectionRecord | undefined>;
  remove(ids: readonly number[]): Promise<void>;
}

export interface PhotoStore {
  /** In no order. */
  get(ids: readonly number[]): Promise<Photo[]>;
  /** By rising id. */
  page(filter: PhotoFilter, afterId: number, limit: number): Promise<Photo[]>;
  /** By rising id. A limit of 0 gives the total alone. */
  missing(offset: number, limit: number): Promise<{ photos: Photo[]; total: number }>;
  /** For each of these picture digests, the albums in which a photo that is not missing shows that picture. */
  albumsWithPictures(digests: readonly string[]): Promise<Map<string, Set<number>>>;
  /** Adds or replaces. It is not all or nothing. `encoded` has the bytes of those that were just decoded. */
  put(photos: readonly Photo[], encoded?: ReadonlyMap<Photo, Buffer>): Promise<void>;
  remove(ids: readonly number[]): Promise<void>;
}

/** A photo matches if it is not missing and meets all of these. */
export interface PhotoCriteria {
  scope: PhotoScope;
  /** Folded, and at least one. Its `searchTextOf` holds each of them. */
  words: readonly string[];
  /** It is in one of these. */
  albumIds?: readonly number[];
}

/**
 * Finds photos by their captions and keywords, which `PhotoStore` keeps an index of. Photos stored in format 1
 * are not in it until `indexOlderPhotos` has reached them, and until then a search reads every caption.
 */
export interface PhotoFinder {
  /** The ids of the matches, by album and in no order. */
  idsByAlbum(criteria: PhotoCriteria): Promise<Map<number, number[]>>;
  /** Indexes a batch, and gives false once none is left. It may be killed, or run on several replicas at once. */
  indexOlderPhotos(): Promise<boolean>;
}

/** An album's index, as of one revision of the album. */
export interface IndexRecord {
  id: number;
  revision: number;
  format: string;
  packed: Buffer;
}

/** Derived from the photos, so no write needs to be durable. */
export interface IndexStore {
  /** In no order. */
  get(ids: readonly number[]): Promise<IndexRecord[]>;
  stamps(): Promise<Omit<IndexRecord, 'packed'>[]>;
  put(records: readonly IndexRecord[]): Promise<void>;
  remove(ids: readonly number[]): Promise<void>;
}

/** Derived from the pictures, so no write needs to be durable. Removing a photo removes its placeholder. */
export interface PlaceholderStore {
  /** The records of those that have one, joined in no order. */
  get(photoIds: readonly number[]): Promise<Buffer>;
  put(placeholders: readonly { photoId: number; record: Buffer }[]): Promise<void>;
}

export interface FolderStore {
  /** Every folder, with an empty memo. */
  list(): Promise<Folder[]>;
  get(paths: readonly string[]): Promise<Folder[]>;
  /** Empties their digests and keeps their memos. Unknown folders are added. */
  unsettle(paths: readonly string[]): Promise<void>;
  put(folders: readonly Folder[]): Promise<void>;
  remove(paths: readonly string[]): Promise<void>;
}

export interface FailureStore {
  /** The first by photo id. */
  list(limit: number): Promise<{ failures: RenderFailure[]; total: number }>;
  put(failure: RenderFailure): Promise<void>;
  remove(photoIds: readonly number[]): Promise<void>;
}

export interface ScanStore {
  get(id: number): Promise<ScanRecord | undefined>;
  /** Newest first, without problems and changes. */
  latest(limit: number): Promise<ScanRecord[]>;
  /** The queued and the running, oldest first. */
  unfinished(): Promise<ScanRecord[]>;
  /** Durable. */
  add(scan: ScanRecord): Promise<void>;
  /** Does nothing to a scan that has finished. */
  update(id: number, fields: Partial<Omit<ScanRecord, 'id'>>): Promise<void>;
  /** Forgets the finished scans up to this id. */
  trim(lastId: number): Promise<void>;
  lease(): Promise<Lease>;
  /** Writes it only if the stored one has the expected fields. */
  swapLease(lease: Lease, expected: { token: string; expiresAt?: number }): Promise<boolean>;
}

export interface CounterStore {
  /** The last number handed out; 0 at first. */
  read(counter: Counter): Promise<number>;
  /** Durable. Gives the new value. */
  add(counter: Counter, amount: number): Promise<number>;
  /** Durable, and never lowers it. For records that come with their ids. */
  raise(counter: Counter, atLeast: number): Promise<void>;
}

/** The catalog's database. Only a write to a single record is atomic. */
export interface CatalogStore {
  albums: AlbumStore;
  collections: CollectionStore;
  photos: PhotoStore;
  finder: PhotoFinder;
  indexes: IndexStore;
  /** Kept as indexes are, with an album's tiles as `packed`. */
  tiles: IndexStore;
  placeholders: PlaceholderStore;
  folders: FolderStore;
  failures: FailureStore;
  scans: ScanStore;
  counters: CounterStore;
  close(): Promise<void>;
}
