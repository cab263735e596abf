import { createHash } from 'node:crypto';
import { Readable } from 'node:stream';
import type { ReadableStorage } from '../platform/storage/storage.js';
import type { Item } from './layout.js';
import type { Folder } from './names.js';

/** No file in a storage has this key. */
const NOTICE_KEY = '';
const NOTICE_VERSION = 'notice';

/** The text file that names what an archive leaves out. It is laid out and read like one more original. */
export interface Notice {
  bytes: Buffer;
  item: Item;
}

function pathOf(name: string, folder: Folder | undefined): string {
  return folder ? pathOf(`${folder.name}/${name}`, folder.parent) : name;
}

export function noticeOf(leftOut: readonly [Item, ...Item[]]): Notice {
  const lines = [
    'These files are not in this archive, because they are in cold storage.',
    "Ask the gallery's owner to restore them, and then download them again.",
    '',
    ...leftOut.map(({ filename, folder }) => pathOf(filename, folder).replace(/[\p{Cc}\u2028\u2029]/gu, '_')),
  ];
  const bytes = Buffer.from(`${lines.join('\r\n')}\r\n`);
  const original = {
    // For its date: with the present time, two downloads would get different bytes.
    ...leftOut[0].original,
    key: NOTICE_KEY,
    size: bytes.length,
    storageVersion: NOTICE_VERSION,
    contentVersion: createHash('sha256').update(bytes).digest('hex'),
  };
  return { bytes, item: { filename: 'Missing files.txt', takenAt: '', original } };
}

/** The photo storage, with the notice in it. */
export function withNotice(photos: ReadableStorage, { bytes, item }: Notice): ReadableStorage {
  const info = {
    key: NOTICE_KEY,
    size: bytes.length,
    modifiedAt: item.original.modifiedAt,
    version: NOTICE_VERSION,
  };
  return {
    ...photos,
    stat: async (key) => (key === NOTICE_KEY ? info : photos.stat(key)),
    read: async (key, range) => (key === NOTICE_KEY ? Readable.from([bytes]) : photos.read(key, range)),
  };
}
