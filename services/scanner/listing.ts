import { createHash } from 'node:crypto';
import { folderOf, keyIn, nameOf } from '../platform/storage/keys.js';
import type { Listing, ObjectInfo } from '../platform/storage/storage.js';
import { isLitter, isSidecar } from './naming/litter.js';

// No file's name holds a slash, and none holds a NUL.
const END_OF_FILE = '\0';
const lineOf = (name: string, { size, modifiedAt, version }: ObjectInfo): string =>
  `${name}/${size}/${modifiedAt}/${version}`;

/** The files of the photo storage by folder. They are kept as bytes: as objects, a million would fill the memory. */
export class LibraryListing {
  fileCount = 0;
  readonly #folders = new Map<string, { parts: Buffer[]; count: number }>();
  readonly #unreadable = new Set<string>();

  add({ objects, unreadable }: Listing): void {
    for (const { key } of unreadable) this.#unreadable.add(key);
    const lines = new Map<string, string[]>();
    for (const object of objects) {
      const name = nameOf(object.key);
      if (isLitter(name) || isSidecar(name)) continue;
      const path = folderOf(object.key);
      const others = lines.get(path) ?? [];
      others.push(lineOf(name, object));
      lines.set(path, others);
    }
    for (const [path, added] of lines) {
      const folder = this.#folders.get(path) ?? { parts: [], count: 0 };
      folder.parts.push(Buffer.from(added.sort().join(END_OF_FILE)));
      folder.count += added.length;
      this.fileCount += added.length;
      this.#folders.set(path, folder);
    }
    // Such a folder is still there, though none of its files could be looked at.
    for (const path of unreadable.map(({ key }) => folderOf(key))) {
      if (!this.#folders.has(path)) this.#folders.set(path, { parts: [], count: 0 });
    }
  }

  /** In the order in which they were first listed. */
  paths(): string[] {
    return [...this.#folders.keys()];
  }

  count(path: string): number {
    return this.#folders.get(path)?.count ?? 0;
  }

  /** Whether nothing is known of this file or folder, because it or a folder above it could not be read. */
  isUnreadable(key: string): boolean {
    if (this.#unreadable.size === 0 || key === '') return false;
    return this.#unreadable.has(key) || this.isUnreadable(folderOf(key));
  }

  #sorted(path: string): Buffer {
    const parts = this.#folders.get(path)?.parts ?? [];
    if (parts.length === 1 && parts[0]) return parts[0];
    return Buffer.from(
      parts
        .flatMap((part) => part.toString().split(END_OF_FILE))
        .sort()
        .join(END_OF_FILE),
    );
  }

  /** By name. */
  files(path: string): ObjectInfo[] {
    if (this.count(path) === 0) return [];
    return this.#sorted(path)
      .toString()
      .split(END_OF_FILE)
      .map((line) => {
        const [name = '', size, modifiedAt, ...version] = line.split('/');
        return {
          key: keyIn(path, name),
          size: Number(size),
          modifiedAt: Number(modifiedAt),
          version: version.join('/'),
        };
      });
  }

  /** The same while the folder's files and the rules are, in whatever order the storage lists them. */
  digest(path: string, rulesDigest: string): string {
    return createHash('sha256').update(rulesDigest).update(this.#sorted(path)).digest('hex').slice(0, 32);
  }
}
