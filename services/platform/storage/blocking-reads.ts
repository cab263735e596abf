// For a worker thread. Reading what the system has cached takes less time than a trip to the thread pool does.
import {
  closeSync,
  constants,
  existsSync,
  fstatSync,
  openSync,
  readlinkSync,
  readSync,
  realpathSync,
} from 'node:fs';
import { createFolderStorage, READING } from './folder.js';
import { isWithin } from './folder-listing.js';
import { isSafeKey, keyToBytes } from './keys.js';
import type { ReadableStorage } from './storage.js';

/** A read that takes longer has waited for a disk or a network. */
const SLOW_MS = 0.25;
/** A busy processor makes a read slow now and then, so a quick read takes back a part of a slow one. */
const [MAX_SLOW_READS, QUICK_READ_CREDIT] = [8, 0.25];
/** The thread pool waits for several files at once. On a slow storage it gets this many before the next try. */
const POOLED_READS = 500;

export interface PhotoFolder {
  path: string;
  followLinks: boolean;
}

export interface BlockingStorage extends ReadableStorage {
  /** Opens this file once for all the reads that `work` makes of it. */
  whileOpen<T>(key: string, work: () => Promise<T>): Promise<T>;
}

/** Linux names an open file in one call, where `realpath` makes one for each folder on the way to it. */
const NAMES_OPEN_FILES = process.platform === 'linux' && existsSync('/proc/self/fd');

/** A photo folder whose `readBytes` blocks the thread, for as long as that is the faster way. */
export function createBlockingFolderStorage({ path: root, followLinks }: PhotoFolder): BlockingStorage {
  const pooled = createFolderStorage(root, { role: 'photo', followLinks });
  /** The files that are to stay open, each with its descriptor from its first read on. */
  const held = new Map<string, { descriptor?: number }>();
  let realRoot: Buffer | undefined;
  let [slowReads, pooledReadsLeft] = [0, 0];

  function isInside(descriptor: number, path: Buffer): boolean {
    realRoot ??= realpathSync.native(root, 'buffer');
    const realPath = NAMES_OPEN_FILES
      ? readlinkSync(`/proc/self/fd/${descriptor}`, 'buffer')
      : realpathSync.native(path, 'buffer');
    return isWithin(realRoot, realPath);
  }

  /** Reads only a plain file inside the folder. The usual storage judges anything else, and words the errors. */
  function readPlainFile(key: string, start: number, length: number): Buffer | undefined {
    const holder = held.get(key);
    let descriptor = holder?.descriptor;
    try {
      if (descriptor === undefined) {
        const path = keyToBytes(`${root}/${key}`);
        descriptor = openSync(path, READING | constants.O_NOFOLLOW);
        if (!(followLinks || isInside(descriptor, path)) || !fstatSync(descriptor).isFile()) return undefined;
        if (holder) holder.descriptor = descriptor;
      }
      const buffer = Buffer.allocUnsafe(length);
      return buffer.subarray(0, readSync(descriptor, buffer, 0, length, start));
    } catch {
      return undefined;
    } finally {
      if (descriptor !== undefined && descriptor !== holder?.descriptor) closeSync(descriptor);
    }
  }

  function noteDuration(ms: number): void {
    slowReads = ms > SLOW_MS ? slowReads + 1 : Math.max(0, slowReads - QUICK_READ_CREDIT);
    if (slowReads >= MAX_SLOW_READS) [slowReads, pooledReadsLeft] = [0, POOLED_READS];
  }

  return {
    ...pooled,
    async whileOpen(key, work) {
      const holder: { descriptor?: number } = {};
      held.set(key, holder);
      try {
        return await work();
      } finally {
        held.delete(key);
        if (holder.descriptor !== undefined) closeSync(holder.descriptor);
      }
    },
    async readBytes(key, start, length) {
      if (pooledReadsLeft > 0) pooledReadsLeft -= 1;
      else if (isSafeKey(key)) {
        const startedAt = performance.now();
        const bytes = readPlainFile(key, start, length);
        noteDuration(performance.now() - startedAt);
        if (bytes) return bytes;
      }
      return pooled.readBytes(key, start, length);
    },
  };
}
