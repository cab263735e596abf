import { once } from 'node:events';
import { PassThrough, type Readable } from 'node:stream';
import type { Log } from '../platform/log.js';
import type { ByteRange, Storage } from '../platform/storage/storage.js';
import type { Layout } from './layout.js';

const PREFIX = 'export/';
/** An archive, or what a writer that was killed left of one. Nothing else is ever removed. */
const OUR_KEY = /^export\/[\da-f]{32}\.zip(\.[\da-f-]+\.partial)?$/;
/** Each may hold a part of an S3 upload in memory. */
const COPIES_AT_ONCE = 2;
const COPY_BUFFER_BYTES = 4 * 1024 * 1024;
/** How long a download waits for the cache before it goes on without it. */
const PATIENCE_MS = 2000;

export interface KeepLimits {
  expiryMs: number;
  maxBytes: number;
}

type Identity = Pick<Layout, 'etag' | 'size'>;

function keyOf({ etag }: Identity): string {
  return `${PREFIX}${etag}.zip`;
}

/** Finished archives in the cache. No download depends on it: it may be full, empty or down. */
export class KeptArchives {
  readonly #cache: Storage;
  readonly #limits: KeepLimits;
  readonly #log: Log;
  /** The sizes of the copies being written, by key. */
  readonly #writing = new Map<string, number>();
  /** As of the last sweep, with what this replica has added since. */
  #bytes = 0;

  constructor(cache: Storage, limits: KeepLimits, log: Log) {
    this.#cache = cache;
    this.#limits = limits;
    this.#log = log;
  }

  async open(archive: Identity, range: ByteRange): Promise<Readable | undefined> {
    const late = once(AbortSignal.timeout(PATIENCE_MS), 'abort').then(() => undefined);
    const info = await Promise.race([this.#cache.stat(keyOf(archive)), late]);
    return info?.size === archive.size ? this.#cache.read(info.key, range) : undefined;
  }

  /** Passes on the chunks of a whole archive, and leaves a copy in the cache if all of them came. */
  async *copying(archive: Identity, chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    const copy = this.#startCopy(archive);
    let left = archive.size;
    try {
      for await (const chunk of chunks) {
        left -= chunk.length;
        // Ended before the last chunk goes out, since a client may leave the moment it has that.
        if (copy?.writable && left === 0) copy.end(chunk);
        else if (copy?.writable && !copy.write(chunk)) {
          await once(copy, 'drain', { signal: AbortSignal.timeout(PATIENCE_MS) }).catch(() => copy.destroy());
        }
        yield chunk;
      }
    } finally {
      if (left > 0) copy?.destroy();
    }
  }

  /** Removes what has expired. */
  async sweep(signal?: AbortSignal): Promise<void> {
    const expired: string[] = [];
    let bytes = 0;
    for await (const { objects } of this.#cache.list({ prefix: PREFIX, signal })) {
      for (const { key, size, modifiedAt } of objects.filter((object) => OUR_KEY.test(object.key))) {
        if (Date.now() - modifiedAt >= this.#limits.expiryMs) expired.push(key);
        else bytes += size;
      }
    }
    if (expired.length > 0) await this.#cache.remove(expired);
    this.#bytes = bytes;
  }

  #startCopy(archive: Identity): PassThrough | undefined {
    const { size } = archive;
    const key = keyOf(archive);
    const needed = [...this.#writing.values()].reduce((sum, each) => sum + each, this.#bytes + size);
    if (this.#limits.expiryMs === 0 || needed > this.#limits.maxBytes) return undefined;
    if (this.#writing.has(key) || this.#writing.size >= COPIES_AT_ONCE) return undefined;

    const copy = new PassThrough({ highWaterMark: COPY_BUFFER_BYTES }).on('error', () => undefined);
    this.#writing.set(key, size);
    void this.#cache
      .write(key, copy, { contentType: 'application/zip', size })
      .then(
        () => (this.#bytes += size),
        (err: Error) => {
          // With an error, so that a download that waits for it goes on at once.
          copy.destroy(err);
          this.#log.info({ err }, 'an archive was not kept in the cache');
        },
      )
      .finally(() => this.#writing.delete(key));
    return copy;
  }
}
