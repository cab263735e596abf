import type { ByteRange } from '../../platform/storage/storage.js';

/** A stretch of a cleaned file. With neither `bytes` nor `filter` it is the original's, unchanged. */
export interface FilePart {
  start: number;
  /** The first byte after it. */
  end: number;
  /** Stands in place of the original's bytes. Zeros follow where it is shorter. */
  bytes?: Buffer;
  /** Changes a copy of the whole part in place. It runs as the part is sent, so planning need not read it. */
  filter?: (bytes: Buffer) => void;
}

/**
 * A file without position and place. It is as long as the original and nothing in it moves, so its offsets hold,
 * a download resumes, and an archive's length is known. Whatever no part covers is zeros.
 */
export interface CleaningPlan {
  size: number;
  /** In order, and apart from one another. */
  parts: FilePart[];
}

/** Ends the planning of a file that is not as expected. Reading past a Buffer's end throws the same error. */
export function ensure(condition: unknown, expected: string): asserts condition {
  if (!condition) throw new RangeError(`Expected ${expected}`);
}

/** By name, since the tests' RangeError is not the one that Node.js throws. */
export const isUnexpected = (error: unknown): boolean => (error as Error | undefined)?.name === 'RangeError';

export const kept = (start: number, end: number): FilePart => ({ start, end });

export const written = (start: number, bytes: Buffer): FilePart => ({
  start,
  end: start + bytes.length,
  bytes,
});

export const latin1 = (text: string): Buffer => Buffer.from(text, 'latin1');

export function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

/** `bytes`, filled up to `length`. */
export function padded(bytes: Buffer, length: number, fill = 0): Buffer {
  ensure(bytes.length <= length, 'room for the metadata that stays');
  return Buffer.concat([bytes, Buffer.alloc(length - bytes.length, fill)]);
}

/** Two parts that claim the same bytes show a damaged file, in which metadata may pass for a picture. */
export function planOf(size: number, unordered: FilePart[]): CleaningPlan {
  const parts: FilePart[] = [];
  for (const part of unordered.filter(({ start, end }) => start !== end).sort((a, b) => a.start - b.start)) {
    const last = parts.at(-1);
    ensure(part.start >= (last?.end ?? 0) && part.start < part.end && part.end <= size, 'separate parts');
    if (last?.end === part.start && !(last.bytes ?? last.filter ?? part.bytes ?? part.filter)) {
      last.end = part.end;
    } else parts.push({ ...part });
  }
  return { size, parts };
}

/** What has to be read of the original to give a range of the cleaned file. */
export function rangeToRead({ parts }: CleaningPlan, range: ByteRange): ByteRange {
  const filteredAt = (at: number): FilePart | undefined =>
    parts.find(({ start, end, filter }) => filter && start <= at && at < end);
  return {
    start: filteredAt(range.start)?.start ?? range.start,
    end: (filteredAt(range.end)?.end ?? range.end + 1) - 1,
  };
}

function cleanBlock(original: Buffer, at: number, parts: readonly FilePart[]): Buffer {
  const block = Buffer.alloc(original.length);
  for (const { start, end, bytes, filter } of parts) {
    const [from, to] = [Math.max(start, at) - at, Math.min(end - at, block.length)];
    if (bytes) bytes.subarray(at + from - start).copy(block, from);
    else original.copy(block, from, from, to);
    filter?.(block.subarray(from, to));
  }
  return block;
}

/** A range of the cleaned file. `original` gives the bytes that `rangeToRead` names. */
export async function* cleanedBytes(
  plan: CleaningPlan,
  range: ByteRange,
  original: AsyncIterable<Buffer> | Iterable<Buffer>,
): AsyncGenerator<Buffer, void> {
  const { parts } = plan;
  let at = rangeToRead(plan, range).start;
  let [received, next] = [at, 0];
  let waiting: Buffer[] = [];
  for await (const chunk of original) {
    waiting.push(chunk);
    received += chunk.length;
    while ((parts[next]?.end ?? Infinity) <= at) next += 1;
    let after = next;
    while ((parts[after]?.start ?? Infinity) < received) after += 1;
    const due = parts.slice(next, after);
    // A filter needs its whole part, so the start of one waits for the rest.
    const last = due.at(-1);
    const ready = last?.filter && last.end > received ? (due.pop()?.start ?? at) : received;
    if (ready <= at) continue;
    const bytes = waiting.length === 1 ? chunk : Buffer.concat(waiting);
    const block = cleanBlock(bytes.subarray(0, ready - at), at, due);
    const wanted = block.subarray(Math.max(0, range.start - at), Math.max(0, range.end + 1 - at));
    waiting = ready < received ? [bytes.subarray(ready - at)] : [];
    at = ready;
    if (wanted.length > 0) yield wanted;
  }
}
