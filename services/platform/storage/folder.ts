import { randomUUID } from 'node:crypto';
import {
  closeSync,
  constants,
  fstatSync,
  open as openWithCallback,
  read,
  realpathSync,
  type Stats,
} from 'node:fs';
import { type FileHandle, mkdir, open, opendir, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Readable } from 'node:stream';
import { setTimeout as pause } from 'node:timers/promises';
import { promisify } from 'node:util';
import { platformError } from '../error-codes.js';
import { codeOf, GalleryError, isKind } from '../errors.js';
import { fullDisk } from '../full-disk.js';
import { infoOf, isWithin, listFolder } from './folder-listing.js';
import { assertSafeKey, keyToBytes } from './keys.js';
import { fileForbidden, noSuchFile } from './refusals.js';
import { assertSize, type Storage } from './storage.js';

const WRITE_ATTEMPTS = 5;
const RENAME_ATTEMPTS = 8;
/** Without O_NONBLOCK, a pipe in a photo's place would hold a thread for ever. */
export const READING = constants.O_RDONLY | constants.O_NONBLOCK;

const openDescriptor = promisify(openWithCallback);
const readDescriptor = promisify(read);
const gone = (): GalleryError => noSuchFile();

export interface FolderOptions {
  /** Only a photo folder is not made when it is missing. Backups can be read by this user alone. */
  role: 'photo' | 'cache' | 'backup';
  /** Follow links that lead out of the folder. */
  followLinks?: boolean;
}

function translate(cause: unknown): GalleryError {
  if (cause instanceof GalleryError) return cause;
  switch (codeOf(cause)) {
    case 'ENOENT':
    case 'ENOTDIR':
    case 'EISDIR':
    case 'ELOOP':
    case 'ENAMETOOLONG':
      return noSuchFile(cause);
    case 'EACCES':
    case 'EPERM':
      return fileForbidden(cause);

    default:
      return fullDisk(cause) ?? platformError('storage-error', { cause });
  }
}

async function translated<T>(work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw translate(error);
  }
}

/** Windows refuses while a virus scanner has the new file open, or a reader the old one. */
async function renameWhenFree(from: Buffer, to: Buffer): Promise<void> {
  for (let attempt = 1; ; attempt += 1) {
    try {
      return await rename(from, to);
    } catch (error) {
      const held = process.platform === 'win32' && /^(EPERM|EACCES|EBUSY)$/.test(String(codeOf(error)));
      if (!held || attempt === RENAME_ATTEMPTS) throw error;
    }
    await pause(10 * 2 ** attempt);
  }
}

export function createFolderStorage(root: string, { role, followLinks = false }: FolderOptions): Storage {
  function pathOf(key: string): Buffer {
    assertSafeKey(key);
    return keyToBytes(`${root}/${key}`);
  }

  const mayLeave = followLinks || role !== 'photo';
  const [folderMode, fileMode] = role === 'backup' ? [0o700, 0o600] : [0o777, 0o666];

  /**
   * Refuses a file that has become a link to somewhere outside since it was listed. Call it just after the
   * thread pool has looked the path up: it then waits for no disk, and costs less than another trip there.
   */
  function assertInside(path: Buffer): void {
    if (mayLeave) return;
    if (!isWithin(realpathSync.native(root, 'buffer'), realpathSync.native(path, 'buffer'))) throw gone();
  }

  async function statInside(path: Buffer): Promise<Stats> {
    const stats = await stat(path);
    assertInside(path);
    return stats;
  }

  async function confined(key: string): Promise<Buffer> {
    const path = pathOf(key);
    if (!mayLeave) await statInside(path);
    return path;
  }

  /** A first scan calls this for every file, and trips to the thread pool are most of its cost: it makes two. */
  async function readBytes(key: string, start: number, length: number): Promise<Buffer> {
    const path = pathOf(key);
    // A link is opened only once it is known where it leads.
    const descriptor = await openDescriptor(path, READING | constants.O_NOFOLLOW).catch(async () =>
      openDescriptor(await confined(key), READING),
    );
    try {
      assertInside(path);
      if (!fstatSync(descriptor).isFile()) throw gone();
      const buffer = Buffer.allocUnsafe(length);
      return buffer.subarray(0, (await readDescriptor(descriptor, buffer, 0, length, start)).bytesRead);
    } finally {
      closeSync(descriptor);
    }
  }

  async function openFile(key: string): Promise<FileHandle> {
    const file = await open(await confined(key), READING);
    if ((await file.stat().catch(() => undefined))?.isFile()) return file;
    await file.close();
    throw gone();
  }

  async function replace(key: string, content: Buffer | Readable, size: number | undefined): Promise<void> {
    const partial = pathOf(`${key}.${randomUUID()}.partial`);
    try {
      await mkdir(keyToBytes(dirname(`${root}/${key}`)), { recursive: true, mode: folderMode });
      // Flushed, or a power cut could leave an empty file under the final name.
      await writeFile(partial, content, { flush: true, mode: fileMode });
      if (size !== undefined) assertSize((await stat(partial)).size, size);
      await renameWhenFree(partial, pathOf(key));
    } catch (error) {
      await rm(partial, { force: true }).catch(() => undefined);
      throw error;
    }
  }

  async function check(): Promise<void> {
    try {
      if (role !== 'photo') await mkdir(root, { recursive: true, mode: folderMode });
      await (await opendir(root)).close();
    } catch (cause) {
      const values = { role, path: root, cause };
      if (codeOf(cause) === 'ENOENT') throw platformError('folder-missing', values);
      const isFile = codeOf(cause) === 'ENOTDIR' || codeOf(cause) === 'EEXIST';
      throw fullDisk(cause) ?? platformError(isFile ? 'folder-is-a-file' : 'folder-unreadable', values);
    }
  }

  return {
    name: root,
    origin: { kind: 'folder', path: root },
    check,
    async *list(options = {}) {
      if (options.prefix) assertSafeKey(options.prefix.slice(0, -1));
      options.signal?.throwIfAborted();
      await check();
      yield* listFolder(root, followLinks, options);
    },
    async stat(key) {
      try {
        const stats = await translated(() => statInside(pathOf(key)));
        return stats.isFile() ? infoOf(key, stats) : undefined;
      } catch (error) {
        if (isKind(error, 'not-found')) return undefined;
        throw error;
      }
    },
    read: (key, range) =>
      translated(async () => (await openFile(key)).createReadStream({ ...range, highWaterMark: 256 * 1024 })),
    readBytes: (key, start, length) => translated(() => readBytes(key, start, length)),
    locate: (key) => translated(async () => ({ kind: 'file', path: await confined(key) })),
    async write(key, content, { size }) {
      assertSafeKey(key);
      // A source that fails while the folder is made must not end the process. Reading it still throws.
      if (!Buffer.isBuffer(content)) content.on('error', () => undefined);
      for (let attempt = 1; ; attempt += 1) {
        try {
          return await replace(key, content, size);
        } catch (cause) {
          // The cache may be emptied at any moment, its folders with it.
          if (codeOf(cause) === 'ENOENT' && Buffer.isBuffer(content) && attempt < WRITE_ATTEMPTS) continue;
          if (!Buffer.isBuffer(content)) content.destroy();
          const error = translate(cause);
          if (error.kind !== 'not-found') throw error;
          throw platformError('file-not-stored', { cause });
        }
      }
    },
    remove: (keys) =>
      translated(async () => {
        for (const key of keys) await rm(pathOf(key), { force: true });
      }),
  };
}
