import { lstatSync, readdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import { sep } from 'node:path';
import { codeOf, messageOf } from '../errors.js';
import type { CodedMessage } from '../messages.js';
import { TimeSlices } from '../time-slices.js';
import { keyToBytes, nameToKey } from './keys.js';
import { listingMessage } from './messages.js';
import type { Listing, ListOptions, ObjectInfo } from './storage.js';

export function infoOf(key: string, { size, mtimeMs, ctimeMs }: Stats): ObjectInfo {
  const modifiedAt = Math.floor(mtimeMs);
  // Without the time of the last change, two files of one size and age could swap names unseen.
  return { key, size, modifiedAt, version: `${size}-${modifiedAt} ${Math.floor(ctimeMs)}` };
}

export function isWithin(folder: Buffer, path: Buffer): boolean {
  const start = folder.toString('latin1');
  return `${path.toString('latin1')}${sep}`.startsWith(start.endsWith(sep) ? start : start + sep);
}

function reasonOf(error: unknown): CodedMessage {
  switch (codeOf(error)) {
    case 'EACCES':
    case 'EPERM':
      return listingMessage('read-forbidden');
    case 'ENAMETOOLONG':
      return listingMessage('path-too-long');
    case 'EIO':
      return listingMessage('disk-error');
    default:
      return listingMessage('unreadable', { detail: messageOf(error) });
  }
}

const DANGLING = listingMessage('symlink-dangling');

interface Folder {
  /** Empty, or ending in a slash. */
  prefix: string;
  /** The folders that lead to it, by device and inode. */
  ancestors: readonly string[];
}

/** Walks a folder. Each folder's files come together, in one part. */
export async function* listFolder(
  root: string,
  followLinks: boolean,
  { prefix = '', exclude, shallow, signal }: ListOptions,
): AsyncGenerator<Listing> {
  const pathOf = (key: string): Buffer => keyToBytes(`${root}/${key}`);
  const realRoot = realpathSync.native(root, 'buffer');
  const identity = ({ dev, ino }: Stats): string => `${dev}:${ino}`;

  /** What a link leads to, or why it is not followed. */
  function follow(path: Buffer, { ancestors }: Folder): Stats | CodedMessage {
    try {
      if (!followLinks && !isWithin(realRoot, realpathSync.native(path, 'buffer'))) {
        return listingMessage('symlink-outside');
      }
      const target = statSync(path);
      return ancestors.includes(identity(target)) ? listingMessage('symlink-to-ancestor') : target;
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return DANGLING;
      if (codeOf(error) === 'ELOOP') return listingMessage('symlink-to-itself');
      throw error;
    }
  }

  const folders: Folder[] = [{ prefix, ancestors: [identity(statSync(root))] }];
  // Synchronous calls list several times faster than the thread pool does, which renders keep busy.
  const slices = new TimeSlices();
  for (let folder = folders.pop(); folder; folder = folders.pop()) {
    const listing: Listing = { objects: [], unreadable: [], skipped: [] };
    let names: Buffer[] = [];
    try {
      names = readdirSync(pathOf(folder.prefix), 'buffer');
      if (names.length === 0) listing.empty = [folder.prefix.slice(0, -1)];
    } catch (error) {
      if (folder.prefix === prefix && prefix !== '' && codeOf(error) === 'ENOENT') return;
      if (folder.prefix === prefix) throw error;
      listing.unreadable.push({ key: folder.prefix.slice(0, -1), ...reasonOf(error) });
    }

    for (const name of names.map(nameToKey)) {
      if (slices.isOver()) await slices.next(signal);
      if (exclude?.(name)) continue;
      const key = folder.prefix + name;
      try {
        const entry = lstatSync(pathOf(key));
        const found = entry.isSymbolicLink() ? follow(pathOf(key), folder) : entry;
        if (found === DANGLING) (listing.empty ??= []).push(key);
        if ('code' in found) listing.skipped.push({ key, ...found });
        else if (found.isFile()) listing.objects.push(infoOf(key, found));
        else if (!found.isDirectory()) listing.skipped.push({ key, ...listingMessage('not-a-regular-file') });
        else if (!shallow)
          folders.push({ prefix: `${key}/`, ancestors: [...folder.ancestors, identity(found)] });
      } catch (error) {
        // A file that went while the folder was read is simply gone.
        if (codeOf(error) !== 'ENOENT') listing.unreadable.push({ key, ...reasonOf(error) });
      }
    }
    yield listing;
  }
}
