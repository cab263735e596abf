import { createHash } from 'node:crypto';
import { folderOf, keyIn, nameOf } from '../../platform/storage/keys.js';
import type { Listing, ObjectInfo } from '../../platform/storage/storage.js';
import { isLitter, isSidecar } from '../naming/litter.js';
import { isReadSidecar } from '../sidecars/find-sidecars.js';

// No file's name holds a slash, and none holds a NUL.
const END_OF_FILE = '\0';
const lineOf = (name: string, { size, modifiedAt, version }: ObjectInfo): string =>
  `${name}/${size}/${modifiedAt}/${version}`;

export const linesIn = (text: Buffer): string[] =>
  text.length > 0 ? text.toString().split(END_OF_FILE) : [];
export const nameInLine = (line: string): string => line.slice(0, line.indexOf('/'));

/** The same while a folder's files and the rules are. `text` is from `LibraryListing.text`. */
export function digestOfListing(text: Buffer, rulesDigest: string): string {
  return createHash('sha256').update(rulesDigest).update(text).digest('hex').slice(0, 32);
}

/**
 * The files of the photo storage by folder, with the sidecars that a scan reads. They are kept as bytes:
 * as objects, a million would fill the memory.
 */
export class LibraryListing {
  /** Without sidecars. */
  fileCount = 0;
  readonly #folders = new Map<string, { parts: Buffer[]; count: number }>();
  readonly #unreadable = new Set<string>();
  readonly #empty = new Set<string>();
  readonly #archived = new Set<string>();

  add({ objects, unreadable, empty = [] }: Listing): void {
    for (const { key } of unreadable) this.#unreadable.add(key);
    for (const key of empty) this.#empty.add(key);
    const lines = new Map<string, string[]>();
    for (const object of objects) {
      const name = nameOf(object.key);
      const sidecar = isSidecar(name);
      if (isLitter(name) || (sidecar && !isReadSidecar(name))) continue;
      if (object.archived) this.#archived.add(object.key);
      const path = folderOf(object.key);
      const others = lines.get(path) ?? [];
      others.push(lineOf(name, object));
      lines.set(path, others);
      if (sidecar) continue;
      this.#folder(path).count += 1;
      this.fileCount += 1;
    }
    for (const [path, added] of lines)
      this.#folder(path).parts.push(Buffer.from(added.sort().join(END_OF_FILE)));
    // Such a folder is still there, though none of its files could be looked at.
    for (const { key } of unreadable) this.#folder(folderOf(key));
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

  /** Whether this folder, or one above it, is there with nothing in it, as a mount point is without its disk. */
  isAway(path: string): boolean {
    return this.#empty.has(path) || (path !== '' && this.isAway(folderOf(path)));
  }

  /** A line for each file, by name, in whatever order the storage listed them. */
  text(path: string): Buffer {
    const folder = this.#folders.get(path);
    if (!folder) return Buffer.alloc(0);
    if (folder.parts.length !== 1)
      folder.parts = [Buffer.from(folder.parts.flatMap(linesIn).sort().join(END_OF_FILE))];
    return folder.parts[0] ?? Buffer.alloc(0);
  }

  /** By name: all of a folder's files, or those of some of its lines. */
  files(path: string, lines = linesIn(this.text(path))): ObjectInfo[] {
    return lines.map((line) => {
      const [name = '', size, modifiedAt, ...version] = line.split('/');
      const key = keyIn(path, name);
      const file = { key, size: Number(size), modifiedAt: Number(modifiedAt), version: version.join('/') };
      return this.#archived.has(key) ? { ...file, archived: true } : file;
    });
  }

  digest(path: string, rulesDigest: string): string {
    return digestOfListing(this.text(path), rulesDigest);
  }

  #folder(path: string): { parts: Buffer[]; count: number } {
    const folder = this.#folders.get(path) ?? { parts: [], count: 0 };
    this.#folders.set(path, folder);
    return folder;
  }
}
