import type { ByteSource } from '../byte-source.js';
import { cleanExif } from './exif.js';
import { ensure, kept, latin1, padded, type FilePart, written } from './plan.js';
import { cleanXmp } from './xmp.js';

/** The chunks of pixels, colour and animation, with the most bytes that each can hold. */
const KEPT = new Map(
  Object.entries({ VP8X: 10, ANIM: 6, 'VP8 ': Infinity, VP8L: Infinity, ALPH: Infinity, ICCP: Infinity }),
);
const FRAME_HEADER_BYTES = 16;
const MAX_CHUNKS = 100_000;
const MAX_METADATA_BYTES = 4 * 1024 * 1024;

async function cleanChunk(type: string, read: () => Promise<Buffer>): Promise<Buffer> {
  if (type === 'EXIF') return cleanExif(await read());
  return type === 'XMP ' ? cleanXmp(await read()) : Buffer.alloc(0);
}

export async function planWebp(file: ByteSource): Promise<FilePart[]> {
  const parts = [kept(0, 12)];

  async function planChunks(from: number, to: number, inFrame: boolean): Promise<void> {
    for (let at = from; at < to;) {
      const header = await file.read(at, 8);
      const [type, length] = [header.toString('latin1', 0, 4), header.readUInt32LE(4)];
      const [start, end] = [at + 8, at + 8 + length];
      ensure(end <= to && /^[\w ]{4}$/.test(type) && parts.length < MAX_CHUNKS, 'a whole chunk');
      if (length <= (KEPT.get(type) ?? -1)) parts.push(kept(at, end));
      else if (type === 'ANMF' && !inFrame) {
        parts.push(kept(at, start + FRAME_HEADER_BYTES));
        await planChunks(start + FRAME_HEADER_BYTES, end, true);
      } else {
        ensure(!/^(EXIF|XMP )$/.test(type) || length <= MAX_METADATA_BYTES, 'less metadata');
        const stays = await cleanChunk(type, () => file.read(start, length));
        // RIFF's own name for a chunk that holds nothing.
        parts.push(
          written(at, Buffer.concat([latin1(stays.length > 0 ? type : 'JUNK'), header.subarray(4)])),
        );
        if (stays.length > 0) parts.push(written(start, padded(stays, length, type === 'XMP ' ? 0x20 : 0)));
      }
      at = end + (length % 2);
    }
  }

  const end = 8 + (await file.read(4, 4)).readUInt32LE(0);
  ensure(end <= file.size, 'a whole file');
  await planChunks(12, end, false);
  return parts;
}
