import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import envPaths from 'env-paths';
import { z } from 'zod';
import { newerFormat } from '../platform/database/format.js';
import { codeOf } from '../platform/errors.js';
import { newToken } from '../platform/secrets.js';
import { isWithin } from '../platform/storage/folder-listing.js';
import type { StorageLocation } from '../platform/storage/settings.js';
import { cliError } from './error-codes.js';

const FORMAT = 1;

const galleryFile = z.object({ format: z.int(), photos: z.string().optional() });
const runningFile = z.object({ url: z.string(), token: z.string(), pid: z.int() });

export type Running = z.infer<typeof runningFile>;

export function dataFolderOf(settings: { GALLERY_DATA: string | undefined }): string {
  return settings.GALLERY_DATA ?? envPaths('vitrine', { suffix: '' }).data;
}

export function cacheOf(settings: {
  GALLERY_DATA: string | undefined;
  GALLERY_CACHE_STORAGE: StorageLocation | undefined;
}): StorageLocation {
  return settings.GALLERY_CACHE_STORAGE ?? { kind: 'folder', path: resolve(dataFolderOf(settings), 'cache') };
}

export function demoFolderOf(dataFolder: string): string {
  return join(dataFolder, 'demo');
}

/** With links resolved, as far as the path exists. */
export function realPath(path: string): string {
  if (existsSync(path)) return realpathSync.native(path);
  return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
}

export function isInside(folder: string, path: string): boolean {
  return isWithin(Buffer.from(realPath(folder)), Buffer.from(realPath(path)));
}

export function makeDataFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    accessSync(folder, constants.W_OK);
  } catch (cause) {
    throw cliError('data-folder-not-writable', { folder, cause });
  }
}

function writeWhole(file: string, content: string): void {
  writeFileSync(`${file}.new`, content, { mode: 0o600, flush: true });
  renameSync(`${file}.new`, file);
}

function readJson<T>(file: string, shape: z.ZodType<T>): T | undefined {
  if (!existsSync(file)) return undefined;
  try {
    return shape.parse(JSON.parse(readFileSync(file, 'utf8')));
  } catch (cause) {
    throw cliError('data-file-damaged', { file, cause });
  }
}

/**
 * Takes a lock that the system releases however the process ends, and returns what releases it sooner.
 * Nothing else may open its file: closing any handle to it would drop the lock.
 */
export async function lockDataFolder(folder: string): Promise<() => void> {
  const { default: Libsql } = await import('libsql');
  const lock = new Libsql(join(folder, 'lock'), { timeout: 0 });
  try {
    lock.exec('PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE');
  } catch (cause) {
    lock.close();
    if (codeOf(cause) !== 'SQLITE_BUSY') throw cause;
    throw cliError('data-folder-in-use', { folder, cause });
  }
  return () => {
    rmSync(join(folder, 'running.json'), { force: true });
    lock.close();
  };
}

/** The photo storage that this data folder's gallery was last started on. */
export function lastPhotos(folder: string): string | undefined {
  const stored = readJson(join(folder, 'gallery.json'), galleryFile);
  if (stored && stored.format > FORMAT) throw newerFormat(`The data folder ${folder}`, stored.format, FORMAT);
  return stored?.photos;
}

export function rememberPhotos(folder: string, photos: string): void {
  writeWhole(join(folder, 'gallery.json'), JSON.stringify({ format: FORMAT, photos }));
}

/** A standalone gallery's own internal token. It is kept, because an nginx configuration holds it too. */
export function ownInternalToken(folder: string): string {
  const file = join(folder, 'internal-token');
  if (!existsSync(file)) {
    makeDataFolder(folder);
    writeWhole(file, newToken());
  }
  return readFileSync(file, 'utf8').trim();
}

/** Tells this user's other commands where the gallery is, with a token that lasts as long as the process. */
export function announceRunning(folder: string, running: Running): void {
  writeWhole(join(folder, 'running.json'), JSON.stringify(running));
}

export function findRunning(folder: string): Running | undefined {
  return readJson(join(folder, 'running.json'), runningFile);
}
