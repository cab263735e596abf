import { type Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { codeOf } from '../../platform/errors.js';
import type { ObjectInfo, Storage } from '../../platform/storage/storage.js';
import { DAY_MS } from '../../platform/time.js';
import { gatewayError } from '../error-codes.js';

/** A folder storage writes under the longer name first, and a crash can leave that file behind. */
const NAME = /^vitrine-(\d{4}-\d\d-\d\dT\d\d)-(\d\d)-(\d\d)Z-([\da-f]{8})\.backup(\.[\da-f-]{36}\.partial)?$/;

export interface BackupFile extends ObjectInfo {
  madeAt: number;
}

export interface Retention {
  keep: number;
  intervalMs: number;
}

/**
 * One gallery's automatic backups in a storage. Their names hold the gallery's id, so nothing here lists or deletes
 * another gallery's backups, or any other file.
 */
export class BackupFiles {
  readonly #storage: Storage;
  /** Keys with their versions, so that a file is read only once. */
  readonly #whole = new Set<string>();

  constructor(storage: Storage) {
    this.#storage = storage;
  }

  static nameOf(galleryId: string, madeAt: number): string {
    return `vitrine-${new Date(madeAt).toISOString().slice(0, 19).replaceAll(':', '-')}Z-${galleryId}.backup`;
  }

  async #find(galleryId: string, partial: boolean): Promise<BackupFile[]> {
    const files: BackupFile[] = [];
    for await (const { objects } of this.#storage.list({ shallow: true })) {
      for (const object of objects) {
        const [, hour, minute, second, id, suffix] = NAME.exec(object.key) ?? [];
        const madeAt = Date.parse(`${hour}:${minute}:${second}Z`);
        if (id === galleryId && Boolean(suffix) === partial && !Number.isNaN(madeAt))
          files.push({ ...object, madeAt });
      }
    }
    return files.sort((a, b) => b.madeAt - a.madeAt);
  }

  check(): Promise<void> {
    return this.#storage.check();
  }

  /** Stores a backup, and reads it back. */
  async add(galleryId: string, content: Readable): Promise<ObjectInfo> {
    const name = BackupFiles.nameOf(galleryId, Date.now());
    await this.#storage.write(name, content, { contentType: 'application/gzip' });
    const written = await this.#storage.stat(name);
    if (written && (await this.isWhole(written))) return written;
    await this.#storage.remove([name]);
    throw gatewayError('backup-not-read-back');
  }

  /** The newest first. */
  list(galleryId: string): Promise<BackupFile[]> {
    return this.#find(galleryId, false);
  }

  /** The checksum that ends a gzip file is written only after a backup's last line. Rejects if it cannot be read. */
  async isWhole({ key, version, size }: ObjectInfo): Promise<boolean> {
    if (this.#whole.has(`${key} ${version}`)) return true;
    if (size === 0) return false;
    const discard = new Writable({ write: (_chunk, _encoding, done) => done() });
    try {
      await pipeline(await this.#storage.read(key), createGunzip(), discard);
    } catch (error) {
      if (String(codeOf(error)).startsWith('Z_')) return false;
      throw error;
    }
    this.#whole.add(`${key} ${version}`);
    return true;
  }

  /**
   * Deletes a backup only when `keep` newer ones are whole. It must also be `keep` intervals old, because two
   * replicas may each make one in the same interval. One that a wrong clock dated in the future does not count.
   */
  async prune(galleryId: string, { keep, intervalMs }: Retention, now: number): Promise<void> {
    const expired = (await this.#find(galleryId, true)).filter(({ madeAt }) => now - madeAt > DAY_MS);
    const files = (await this.list(galleryId)).filter(({ madeAt }) => madeAt <= now);
    let kept = 0;
    for (const file of files.length > keep ? files : []) {
      if (kept < keep) kept += Number(await this.isWhole(file));
      else if (now - file.madeAt >= keep * intervalMs) expired.push(file);
    }
    await this.#storage.remove(expired.map(({ key }) => key));
    for (const { key, version } of expired) this.#whole.delete(`${key} ${version}`);
  }
}
