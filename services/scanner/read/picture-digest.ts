// A digest of a file's picture data. It tells apart files with one size and one head, and it recognises
// a picture whose tags were changed. Stored digests depend on every number in this file.
import { createHash } from 'node:crypto';
import type { Media } from '../../generated/catalog.js';
import { boxesIn, boxOf } from '../../media/boxes.js';
import { type ByteSource, partOf, unlessDamaged } from '../../media/byte-source.js';
import { type FileFormat, formatOf } from '../../media/formats.js';
import { digestOf } from '../../media/originals.js';
import type { ObjectInfo, ReadableStorage } from '../../platform/storage/storage.js';

const SAMPLE_BYTES = 16 * 1024;
/** Data with fewer distinct bytes is a blank picture, which many different shots have in common. */
const LEAST_DISTINCT_BYTES = 128;
const MAX_PARTS = 2000;
const START_OF_SCAN = 0xda;

async function jpegData(file: ByteSource): Promise<ByteSource | undefined> {
  for (let at = 2, seen = 0; seen < MAX_PARTS; seen += 1) {
    const header = await file.read(at, 4);
    if (header[0] !== 0xff) return undefined;
    if (header[1] === START_OF_SCAN) return partOf(file, at);
    at += header[1] === 0xff ? 1 : 2 + header.readUInt16BE(2);
  }
  return undefined;
}

async function pngData(file: ByteSource): Promise<ByteSource | undefined> {
  for (let at = 8, seen = 0; seen < MAX_PARTS; seen += 1) {
    const header = await file.read(at, 8);
    if (header.toString('latin1', 4) === 'IDAT') return partOf(file, at);
    at += 12 + header.readUInt32BE(0);
  }
  return undefined;
}

/** The part of a file that a change of tags leaves alone, in the formats where that is easily found. */
async function pictureData(
  format: FileFormat | undefined,
  file: ByteSource,
): Promise<ByteSource | undefined> {
  if (format === 'jpeg') return jpegData(file);
  if (format === 'png') return pngData(file);
  if (format !== 'mov' && format !== 'heic' && format !== 'avif') return undefined;
  const data = boxOf(await boxesIn(file, 'mdat'), 'mdat');
  if (!data || format === 'mov') return data;
  // A HEIF keeps its tags at the start of this box, so only a round number of its last bytes counts.
  return partOf(data, data.size - 2 ** Math.floor(Math.log2(data.size / 2)));
}

/** All of a short part, or else its middle and its end. In compressed data, those differ if anything does. */
function samplesOf(data: ByteSource): Promise<Buffer[]> {
  if (data.size <= 4 * SAMPLE_BYTES) return Promise.all([data.read(0, data.size)]);
  return Promise.all(
    [Math.floor(data.size / 2), data.size - SAMPLE_BYTES].map((at) => data.read(at, SAMPLE_BYTES)),
  );
}

/** Shared, since a new one for each file costs more than the counting does. */
const seenBytes = new Uint8Array(256);

function isVaried(samples: readonly Buffer[]): boolean {
  seenBytes.fill(0);
  let distinct = 0;
  for (const sample of samples) {
    for (let at = 0; at < sample.length && distinct < LEAST_DISTINCT_BYTES; at += 1) {
      const byte = sample[at] ?? 0;
      if (!seenBytes[byte]) distinct += 1;
      seenBytes[byte] = 1;
    }
  }
  return distinct >= LEAST_DISTINCT_BYTES;
}

export async function pictureDigestOf(
  photos: ReadableStorage,
  { key, size }: ObjectInfo,
  { head, fingerprint, media }: { head: Buffer; fingerprint: string; media: Media },
): Promise<string> {
  const format = formatOf(head);
  // These may be uncompressed, where two scans with white margins differ in only a few places.
  if ((format === 'tiff' && !media.raw) || format === 'bmp') {
    const hash = createHash('sha256');
    for await (const chunk of size > head.length ? await photos.read(key) : [head])
      hash.update(chunk as Buffer);
    return hash.digest('hex').slice(0, 32);
  }
  const file: ByteSource = {
    size,
    read: (start, length) =>
      start + length <= head.length || size === head.length
        ? Promise.resolve(head.subarray(start, start + length))
        : photos.readBytes(key, start, length),
  };
  const data = await unlessDamaged(() => pictureData(format, file));
  const samples = await samplesOf(data ?? file);
  // With the fingerprint in it, the digest is the same only for the same whole file.
  return digestOf([Buffer.from(data && isVaried(samples) ? String(data.size) : fingerprint), ...samples]);
}
