import { GalleryError } from '../platform/errors.js';

/** A file, or a part of one, that is read piece by piece. */
export interface ByteSource {
  size: number;
  /** Gives fewer bytes where the source ends sooner. */
  read(start: number, length: number): Promise<Buffer>;
}

const WINDOW_BYTES = 64 * 1024;
// Offsets and lengths come from the file itself, so a damaged one could ask for anything.
const MAX_FETCHES = 200;
const MAX_FETCHED_BYTES = 16 * 1024 * 1024;
// Its parts can also point at the same bytes again and again, which costs no fetch.
const MAX_READS = 50_000;
const MAX_READ_BYTES = 2 * MAX_FETCHED_BYTES;

const tooLarge = (): RangeError => new RangeError('The headers are too large or too scattered');

export function bufferSource(bytes: Buffer): ByteSource {
  return {
    size: bytes.length,
    read: (start, length) => Promise.resolve(bytes.subarray(start, start + length)),
  };
}

export function partOf(source: ByteSource, offset: number, length = Infinity): ByteSource {
  const size = Math.max(0, Math.min(length, source.size - offset));
  return { size, read: (start, count) => source.read(offset + start, Math.min(count, size - start)) };
}

/** For reading headers: answers from `head` where it can, and fetches the rest in few, bounded reads. */
export function headerSource(
  size: number,
  head: Buffer,
  fetch: (start: number, length: number) => Promise<Buffer>,
): ByteSource {
  const windows = [{ at: 0, bytes: head }];
  let [fetched, reads, readBytes] = [0, 0, 0];

  async function readPastHead(start: number, end: number): Promise<Buffer> {
    let window = windows.findLast(({ at, bytes }) => at <= start && end <= at + bytes.length);
    if (!window) {
      const wanted = Math.min(size - start, Math.max(end - start, WINDOW_BYTES));
      if (windows.length > MAX_FETCHES || fetched + wanted > MAX_FETCHED_BYTES) throw tooLarge();
      fetched += wanted;
      window = { at: start, bytes: await fetch(start, wanted) };
      windows.push(window);
    }
    return window.bytes.subarray(start - window.at, end - window.at);
  }

  return {
    size,
    // A scan calls this dozens of times for each file, and nearly always for a part of the head.
    read(start, length) {
      const end = Math.min(size, start + length);
      if (!(start >= 0 && start < end)) return Promise.resolve(Buffer.alloc(0));
      reads += 1;
      if (reads > MAX_READS || readBytes + end - start > MAX_READ_BYTES) return Promise.reject(tooLarge());
      readBytes += end - start;
      return end <= head.length ? Promise.resolve(head.subarray(start, end)) : readPastHead(start, end);
    },
  };
}

export function readAll(source: ByteSource): Promise<Buffer> {
  return source.read(0, source.size);
}

/** For a part that the file can do without: damage gives undefined, and a storage's error passes on. */
export async function unlessDamaged<T>(read: () => Promise<T> | T): Promise<T | undefined> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof GalleryError) throw error;
    return undefined;
  }
}

export function hasText(bytes: Buffer, at: number, text: string): boolean {
  for (let index = 0; index < text.length; index += 1) {
    if (bytes[at + index] !== text.charCodeAt(index)) return false;
  }
  return true;
}
