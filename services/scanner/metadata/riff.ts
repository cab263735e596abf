import { type ByteSource, partOf, unlessDamaged } from '../../media/byte-source.js';
import { type Size, turned } from '../../media/orientation.js';
import { parseDate } from './dates.js';
import { readExif } from './exif.js';
import type { Facts } from './facts.js';
import type { DecodeText } from './text.js';
import { readDvFrame } from './video/camcorder.js';
import { sizeOfStream, stretched } from './video/codecs.js';
import { readXmp } from './xmp.js';

// WebP and AVI are both RIFF files: a row of named chunks.

const MAX_CHUNKS = 5000;
/** Enough to reach the first frame, past the sound that may come before it. */
const FIRST_FRAME_BYTES = 48 * 1024;
const WEBP = { animated: 2, xmp: 4, exif: 8, alpha: 16 };

/** The first chunk of each name, those in lists included, up to a video's frames, which are under `movi`. */
async function chunksOf(file: ByteSource): Promise<Map<string, ByteSource>> {
  const chunks = new Map<string, ByteSource>();
  await unlessDamaged(async () => {
    for (let at = 12, seen = 0; at + 8 <= file.size && seen < MAX_CHUNKS; seen += 1) {
      const header = await file.read(at, 12);
      const name = header.toString('latin1', 0, 4);
      const length = header.readUInt32LE(4);
      if (name === 'LIST' && header.includes('movi', 8)) {
        chunks.set('movi', partOf(file, at + 12));
        return;
      }
      if (!chunks.has(name)) chunks.set(name, partOf(file, at + 8, length));
      at += name === 'LIST' ? 12 : 8 + length + (length & 1);
    }
  });
  return chunks;
}

function webpHeader(bytes: Buffer): Size & { flags: number } {
  const kind = bytes.toString('latin1', 12, 16);
  if (kind === 'VP8X') {
    return {
      width: bytes.readUIntLE(24, 3) + 1,
      height: bytes.readUIntLE(27, 3) + 1,
      flags: bytes.readUInt8(20),
    };
  }
  if (kind === 'VP8L') {
    const bits = bytes.readUInt32LE(21);
    return {
      width: (bits & 0x3fff) + 1,
      height: ((bits >> 14) & 0x3fff) + 1,
      flags: (bits >> 24) & WEBP.alpha,
    };
  }
  return { width: bytes.readUInt16LE(26) & 0x3fff, height: bytes.readUInt16LE(28) & 0x3fff, flags: 0 };
}

export async function readWebp(file: ByteSource, decodeText: DecodeText): Promise<Facts> {
  const { flags, ...size } = webpHeader(await file.read(0, 30));
  const chunks = flags & (WEBP.exif | WEBP.xmp) ? await chunksOf(file) : undefined;
  const exif = await readExif(chunks?.get('EXIF'), decodeText);
  return {
    contentType: 'image/webp',
    ...turned(size, exif.orientation),
    transparent: (flags & WEBP.alpha) !== 0,
    animated: (flags & WEBP.animated) !== 0,
    notes: [exif, ...(await readXmp(chunks?.get('XMP '), decodeText))],
  };
}

/** An AVI may state the picture's shape in its video properties. Most leave that to the codec. */
async function statedAspect(properties: ByteSource | undefined): Promise<number | undefined> {
  const sides = await properties?.read(20, 4);
  return sides?.length === 4 ? sides.readUInt16LE(2) / sides.readUInt16LE(0) : undefined;
}

export async function readAvi(file: ByteSource, decodeText: DecodeText): Promise<Facts> {
  const chunks = await chunksOf(file);
  const header = await chunks.get('avih')?.read(0, 40);
  if (!header) throw new RangeError('The AVI has no main header');
  const bytesOf = async (name: string, length: number): Promise<Buffer> =>
    (await chunks.get(name)?.read(0, length)) ?? Buffer.alloc(0);
  const text = async (name: string): Promise<string> => decodeText(await bytesOf(name, 256));
  const size = { width: header.readUInt32LE(32), height: header.readUInt32LE(36) };
  const frame = await bytesOf('movi', FIRST_FRAME_BYTES);
  const dv = readDvFrame(frame);
  const aspect = (await statedAspect(chunks.get('vprp'))) || dv?.aspect;
  const coded = aspect ? undefined : await unlessDamaged(() => sizeOfStream(frame));
  // The main header counts only the frames of the first gigabyte.
  const frames = (await chunks.get('dmlh')?.read(0, 4))?.readUInt32LE(0) || header.readUInt32LE(16);
  return {
    contentType: 'video/x-msvideo',
    ...(coded?.height === size.height
      ? coded
      : stretched(size, ((aspect ?? NaN) * size.height) / size.width)),
    durationSeconds: (header.readUInt32LE(0) * frames) / 1e6,
    notes: [
      {
        taken: parseDate(await text('IDIT')),
        created: parseDate(await text('ICRD')),
        title: await text('INAM'),
      },
      dv?.notes ?? {},
    ],
  };
}
