import type { Readable } from 'node:stream';
import { confirmOriginal } from '../media/originals.js';
import type { ReadableStorage } from '../platform/storage/storage.js';
import type { Cleaner } from './cleaner.js';
import type { Entry } from './layout.js';

export interface EntrySources {
  photos: ReadableStorage;
  cache: ReadableStorage;
  cleaner: Cleaner;
}

export interface OpenEntry {
  file: Readable;
  /** Rejects unless the open file is the one that was laid out. */
  confirm: () => Promise<unknown>;
}

/** Opens one of `entries`: the original, the original without its location, or a rendition in its place. */
export async function openEntry(
  { photos, cache, cleaner }: EntrySources,
  { original, form }: Entry,
  entries: readonly Entry[],
  signal: AbortSignal,
): Promise<OpenEntry> {
  const { key, storageVersion } = original;
  if (form === 'substitute') {
    const confirm = async (): Promise<void> => {
      if ((await cache.stat(key))?.version !== storageVersion) throw new Error('It has been made again.');
    };
    return { file: await cache.read(key), confirm };
  }
  const others = (): Entry['original'][] =>
    entries.flatMap((each) => (each.form === 'cleaned' ? each.original : []));
  const file = await (form === 'cleaned' ? cleaner.open(original, others, signal) : photos.read(key));
  return { file, confirm: () => confirmOriginal(photos, original) };
}
