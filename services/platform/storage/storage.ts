import type { Readable } from 'node:stream';
import { platformError } from '../error-codes.js';
import type { CodedMessage } from '../messages.js';

export interface ObjectInfo {
  /** Exact, with `/` between folders. See keys.ts for names that are not UTF-8. */
  key: string;
  size: number;
  /** Milliseconds since 1970. */
  modifiedAt: number;
  /**
   * Changes with the content, and is the same from `list` and `stat`. A rename keeps the part before the
   * first space where it can. On S3 it is the ETag, without its quotes.
   */
  version: string;
  /** From `stat` on S3: the names of the `x-amz-meta-` headers that its uploader gave it, if any. */
  metadata?: string[];
  /** It is in cold storage, such as Glacier, with no restored copy. Reading it fails: see `isArchivedRefusal`. */
  archived?: true;
  /** From `list`: its storage class archives objects without saying so in listings. Only `stat` can tell. */
  mayBeArchived?: true;
}

interface ListingProblem extends CodedMessage {
  key: string;
}

/** A part of a listing. Parts, and what is in them, come in no order. */
export interface Listing {
  objects: ObjectInfo[];
  /** Files and folders that could not be looked at. Nothing is known of what is at or under these keys. */
  unreadable: ListingProblem[];
  /** Entries left out on purpose, such as links that lead outside. */
  skipped: ListingProblem[];
  /** Folders with nothing at all in them, and links that lead to nothing. A disk that is away looks so. */
  empty?: string[];
}

export interface ListOptions {
  /** Empty, or a folder's key with its last slash. */
  prefix?: string;
  /** Leaves out, in silence, a file or folder of this name and all that is under it. */
  exclude?: (name: string) => boolean;
  /** Only the files directly in the folder. */
  shallow?: boolean;
  signal?: AbortSignal;
}

/** Both ends are included, as in HTTP. */
export interface ByteRange {
  start: number;
  end: number;
}

/** Where another program finds an object. A URL is signed and short-lived, and is a secret. */
export type Whereabouts = { kind: 'file'; path: Buffer } | { kind: 'url'; url: string };

/** How a URL is signed. A folder has no use for these. */
export interface LocateOptions {
  /** A URL signed for one is refused for the other. Unset: GET. */
  method?: 'GET' | 'HEAD';
  /** For the visitor's browser: on the public endpoint, where one is set. */
  public?: boolean;
  /** What the storage answers with, in place of the object's own. */
  responseHeaders?: { contentType?: string; contentDisposition?: string; cacheControl?: string };
}

/** What everything that `locate` gives starts with. Origins are as in `URL.origin`. */
export type StorageOrigin =
  { kind: 'folder'; path: string } | { kind: 's3'; origin: string; publicOrigin: string };

/**
 * What the photo storage offers. An object that is not there is a GalleryError `not-found`, one that
 * may not be read or is archived is `forbidden`, and a storage that does not answer is `unavailable`.
 */
export interface ReadableStorage {
  /** The folder or `s3://` address, for messages to the operator. */
  readonly name: string;
  readonly origin: StorageOrigin;
  /** Throws if the listing fails or is cut short. */
  list(options?: ListOptions): AsyncIterable<Listing>;
  stat(key: string): Promise<ObjectInfo | undefined>;
  /** Resolves once the object is open. The caller reads the stream to its end or destroys it. */
  read(key: string, range?: ByteRange): Promise<Readable>;
  /** Gives fewer bytes, or none, where the object ends sooner. */
  readBytes(key: string, start: number, length: number): Promise<Buffer>;
  /** Asks no server, and does not tell whether the object exists. A URL has at least five minutes left. */
  locate(key: string, options?: LocateOptions): Promise<Whereabouts>;
  /** Rejects with one sentence for the operator while the storage cannot be used. */
  check(): Promise<void>;
}

/** The cache. */
export interface Storage extends ReadableStorage {
  /** Whole or not at all: no reader ever sees part of an object. */
  write(
    key: string,
    content: Buffer | Readable,
    options: { contentType: string; size?: number },
  ): Promise<void>;
  /** Keys that are not there are no error. */
  remove(keys: readonly string[]): Promise<void>;
}

/** A source that ends early without an error must not pass for a whole object. */
export function assertSize(written: number, stated: number): void {
  if (written === stated) return;
  throw platformError('file-size-wrong', { written, stated });
}
