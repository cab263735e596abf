// A backup is gzip over lines of JSON: a header, pages of records under the field names of the protos,
// and a last line. The gzip checksum finds damage, and the last line a backup that was cut short.
import { pipeline, type Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { z } from 'zod';
import { newerFormat } from '../../platform/database/format.js';
import type { GalleryError } from '../../platform/errors.js';
import { gatewayError } from '../error-codes.js';

/** Rises whenever a record or a journal entry can hold something that the last release cannot read. */
export const BACKUP_FORMAT = 2;
/** A journal entry has at most 15 MiB, and its quotes are escaped here. */
const MAX_LINE_BYTES = 48 * 1024 * 1024;

const header = z.object({ vitrineBackup: z.int(), madeAt: z.string() });
const record = z.looseObject({ id: z.int().min(1) });
const page = z.union([
  z.strictObject({ photos: z.array(record) }),
  z.strictObject({ albums: z.array(record) }),
  z.strictObject({ lastIds: z.object({ album: z.int(), photo: z.int(), collection: z.int().optional() }) }),
  z.strictObject({ collections: z.array(record) }),
  z.strictObject({ journal: z.array(z.string()) }),
  z.strictObject({
    sessions: z.array(z.object({ tokenHash: z.string(), expiresAt: z.number(), body: z.string() })),
    linkUses: z.array(z.object({ linkId: z.int(), usedAt: z.number() })),
  }),
  z.strictObject({ end: z.literal(true) }),
]);

export type BackupPage = z.infer<typeof page>;

function damaged(why: string, cause?: unknown): GalleryError {
  return gatewayError('backup-damaged', { detail: why, cause });
}

async function* linesOf(compressed: Readable): AsyncGenerator<unknown> {
  // Errors of either stream surface where the last one is read.
  const plain: AsyncIterable<Buffer> = pipeline(
    compressed,
    createGunzip({ chunkSize: 256 * 1024 }),
    () => undefined,
  );
  let pending: Buffer[] = [];
  let pendingBytes = 0;
  try {
    for await (let chunk of plain) {
      for (let end = chunk.indexOf(10); end >= 0; end = chunk.indexOf(10)) {
        yield JSON.parse(Buffer.concat([...pending, chunk.subarray(0, end)]).toString());
        [pending, pendingBytes, chunk] = [[], 0, chunk.subarray(end + 1)];
      }
      pending.push(chunk);
      if ((pendingBytes += chunk.length) > MAX_LINE_BYTES) throw new Error('A line is too long');
    }
  } catch (cause) {
    throw damaged('it is cut short, damaged, or another kind of file', cause);
  }
}

/** Gives a backup's pages. It throws before the first for a newer format, and after the last if any lack. */
export async function* readBackup(compressed: Readable): AsyncGenerator<BackupPage> {
  let number = 0;
  let ended = false;
  for await (const line of linesOf(compressed)) {
    number += 1;
    if (number === 1) {
      const format = header.safeParse(line).data?.vitrineBackup;
      if (format === undefined) throw damaged('it is another kind of file');
      if (format > BACKUP_FORMAT) throw newerFormat('This backup', format, BACKUP_FORMAT);
      continue;
    }
    const { data } = page.safeParse(line);
    if (!data || ended) throw damaged(`line ${number} is not what it should be`);
    ended = 'end' in data;
    yield data;
  }
  if (!ended) throw damaged('it is cut short');
}
