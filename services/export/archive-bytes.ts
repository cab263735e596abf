import { addAbortSignal } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { exactly } from '../platform/http-transfer.js';
import type { Log } from '../platform/log.js';
import type { ByteRange } from '../platform/storage/storage.js';
import type { KeptArchives } from './kept-archives.js';
import type { Layout } from './layout.js';
import { archiveBytesTotal } from './metrics.js';
import { type Notice, withNotice } from './notice.js';
import { type EntrySources, openEntry } from './open-entry.js';
import { type Opener, zip } from './zip.js';

export interface Archive {
  layout: Layout;
  notice?: Notice;
  /** Whether to leave a copy in the cache. */
  keep: boolean;
}

export interface Sources extends EntrySources {
  kept: KeptArchives;
  log: Log;
}

/** The part of some chunks that is in a range, when the first of them starts at `position`. */
async function* within(
  { start, end }: ByteRange,
  position: number,
  chunks: AsyncIterable<Buffer>,
): AsyncGenerator<Buffer, void> {
  for await (const chunk of chunks) {
    if (position + chunk.length > start)
      yield chunk.subarray(Math.max(0, start - position), end + 1 - position);
    position += chunk.length;
    if (position > end + 1) return;
  }
}

/**
 * A range starts at the entry that holds its first byte. The directory at the end needs every entry's
 * checksum, so for that the whole archive is made beside the download, while the visitor's bytes flow.
 */
async function* made(
  { photos: originals, cache, cleaner, kept }: Sources,
  { layout, notice, keep }: Archive,
  { start, end }: ByteRange,
  signal: AbortSignal,
): AsyncGenerator<Buffer, void> {
  const photos = notice ? withNotice(originals, notice) : originals;
  const { entries, directoryAt, size } = layout;
  const open: Opener = (entry, over) => openEntry({ photos, cache, cleaner }, entry, entries, over);
  const whole = (): AsyncIterable<Buffer> => {
    const chunks = exactly(size, zip(open, entries, signal));
    return keep && end === size - 1 ? kept.copying(layout, chunks) : chunks;
  };
  const first = entries.findLastIndex(({ offset }) => offset <= start);
  if (first === 0 || start >= directoryAt) return yield* within({ start, end }, 0, whole());

  const directory = end < directoryAt ? undefined : buffer(within({ start: directoryAt, end }, 0, whole()));
  // Its failure is met below, unless the download ends first.
  directory?.catch(() => undefined);
  const rest = zip(open, entries.slice(first), signal);
  yield* within({ start, end: Math.min(end, directoryAt - 1) }, entries[first]?.offset ?? 0, rest);
  if (directory) yield await directory;
}

/** A range of an archive: from the cache as far as that goes, and then from the originals. */
export async function* archiveBytes(
  sources: Sources,
  archive: Archive,
  { start, end }: ByteRange,
  signal: AbortSignal,
): AsyncGenerator<Buffer, void> {
  let position = start;
  try {
    const copy = archive.keep ? await sources.kept.open(archive.layout, { start, end }) : undefined;
    for await (const chunk of (copy ? addAbortSignal(signal, copy) : []) as AsyncIterable<Buffer>) {
      position += chunk.length;
      archiveBytesTotal.inc({ source: 'cache' }, chunk.length);
      yield chunk;
    }
  } catch (err) {
    signal.throwIfAborted();
    sources.log.warn({ err }, 'an archive could not be read from the cache, so it is made again');
  }
  if (position > end) return;
  for await (const chunk of made(sources, archive, { start: position, end }, signal)) {
    archiveBytesTotal.inc({ source: 'originals' }, chunk.length);
    yield chunk;
  }
}
