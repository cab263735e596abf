import { once } from 'node:events';
import { addAbortSignal, Readable } from 'node:stream';
import type { ZipArchive } from 'archiver';
import { exactly } from '../platform/http-transfer.js';
import type { Entry } from './layout.js';
import type { OpenEntry } from './open-entry.js';

const BUFFER_BYTES = 256 * 1024;

export type Opener = (entry: Entry, signal: AbortSignal) => Promise<OpenEntry>;

async function append(archive: ZipArchive, open: Opener, entry: Entry, signal: AbortSignal): Promise<void> {
  const { name, time, original } = entry;
  const { file, confirm } = await open(entry, signal);
  // Its error comes up again when it is read.
  addAbortSignal(signal, file).on('error', () => undefined);
  try {
    // Confirmed once it is open, so that no other file can take its name in between.
    await confirm();
    const source = Readable.from(exactly(original.size, file), { objectMode: false });
    // archiver does not pass on the errors of a source.
    source.on('error', (error) => archive.destroy(error));
    await once(archive.append(source, { name, date: new Date(time) }), 'entry', { signal });
  } finally {
    file.destroy();
  }
}

/**
 * A ZIP of these entries, read from one original at a time at the consumer's pace. It throws if one
 * cannot be read or is not the scanned file, and closes what it holds when it is left or aborted.
 */
export async function* zip(
  open: Opener,
  entries: readonly Entry[],
  signal: AbortSignal,
): AsyncGenerator<Buffer> {
  // Loaded only now, since they would add a tenth to the gallery's start.
  const [{ ZipArchive }] = await Promise.all([import('archiver'), import('./native-crc.js')]);
  signal.throwIfAborted();
  const archive = new ZipArchive({ store: true, highWaterMark: BUFFER_BYTES });
  const over = new AbortController();
  const abort = (): void => void archive.destroy(new Error('The archive was abandoned.'));
  signal.addEventListener('abort', abort);
  archive.on('error', () => over.abort());

  async function fill(): Promise<void> {
    for (const entry of entries) {
      await append(archive, open, entry, over.signal).catch((cause: unknown) => {
        throw new Error(`${entry.original.key} cannot be put in an archive.`, { cause });
      });
    }
    await archive.finalize();
  }
  fill().catch((error: Error) => archive.destroy(error));

  try {
    yield* archive as AsyncIterable<Buffer>;
  } finally {
    signal.removeEventListener('abort', abort);
    over.abort();
  }
}
