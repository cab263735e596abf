import { brotliDecompressSync } from 'node:zlib';
import { type Box, boxesIn, boxOf } from '../../media/boxes.js';
import { bufferSource, type ByteSource, hasText, partOf, unlessDamaged } from '../../media/byte-source.js';
import { type Size, turned } from '../../media/orientation.js';
import { readExif } from './exif.js';
import type { Facts } from './facts.js';
import type { DecodeText } from './text.js';
import { readXmp } from './xmp.js';

// JPEG XL (ISO/IEC 18181). Its header is a row of bit fields, the lowest bit of each byte first.

const MAX_METADATA_BYTES = 1024 * 1024;
/** Width to height, for the sizes that state only their height. */
const RATIOS = [undefined, [1, 1], [12, 10], [4, 3], [3, 2], [16, 9], [5, 4], [2, 1]] as const;

class HeaderBits {
  private at = 16;
  private readonly bytes: Buffer;

  constructor(bytes: Buffer) {
    this.bytes = bytes;
  }

  read(count: number): number {
    let value = 0;
    for (let bit = 0; bit < count; bit += 1, this.at += 1) {
      value += ((this.bytes.readUInt8(this.at >> 3) >> (this.at & 7)) & 1) * 2 ** bit;
    }
    return value;
  }

  /** Two bits choose one of four forms, each with its own count of bits and its own offset. */
  choice(counts: number[], offsets = [0, 0, 0, 0]): number {
    const form = this.read(2);
    return this.read(counts[form] ?? 0) + (offsets[form] ?? 0);
  }
}

function readSize(bits: HeaderBits): Size {
  const small = bits.read(1);
  const side = (): number => (small ? 8 * (bits.read(5) + 1) : bits.choice([9, 13, 18, 30]) + 1);
  const height = side();
  const ratio = RATIOS[bits.read(3)];
  return { width: ratio ? Math.floor((height * ratio[0]) / ratio[1]) : side(), height };
}

function skipPreviewSize(bits: HeaderBits): void {
  const counts = bits.read(1) ? [0, 0, 5, 9] : [6, 8, 10, 12];
  bits.choice(counts);
  if (bits.read(3) === 0) bits.choice(counts);
}

function skipAnimation(bits: HeaderBits): void {
  bits.choice([0, 0, 10, 30]);
  bits.choice([0, 0, 8, 10]);
  bits.choice([0, 3, 16, 32]);
  bits.read(1);
}

/** Alpha is an extra channel, and encoders put it first. */
function readHasAlpha(bits: HeaderBits): boolean {
  const floatingPoint = bits.read(1);
  bits.choice([0, 0, 0, 6]);
  bits.read(floatingPoint ? 5 : 1);
  if (bits.choice([0, 0, 4, 12], [0, 1, 2, 1]) === 0) return false;
  return bits.read(1) === 1 || bits.choice([0, 0, 4, 6], [0, 1, 2, 18]) === 0;
}

/** The orientation is the codestream's, which decoders apply. That of the EXIF does not count. */
function readCodestream(bytes: Buffer): Size & { transparent: boolean } {
  if (!hasText(bytes, 0, '\xff\x0a')) throw new RangeError('The JPEG XL file has no codestream');
  const bits = new HeaderBits(bytes);
  const size = readSize(bits);
  const allDefault = bits.read(1);
  if (allDefault) return { ...size, transparent: false };
  let orientation = 1;
  if (bits.read(1)) {
    orientation += bits.read(3);
    if (bits.read(1)) readSize(bits);
    if (bits.read(1)) skipPreviewSize(bits);
    if (bits.read(1)) skipAnimation(bits);
  }
  return { ...turned(size, orientation), transparent: readHasAlpha(bits) };
}

/** The reference encoder packs metadata with Brotli, in a `brob` box that starts with the real type. */
async function metadataBox(boxes: Box[], wanted: string): Promise<ByteSource | undefined> {
  for (const { type, content } of boxes) {
    if (type === wanted) return content;
    if (type !== 'brob' || !hasText(await content.read(0, 4), 0, wanted)) continue;
    const packed = await content.read(4, MAX_METADATA_BYTES);
    return unlessDamaged(() =>
      bufferSource(brotliDecompressSync(packed, { maxOutputLength: MAX_METADATA_BYTES })),
    );
  }
  return undefined;
}

export async function readJxl(file: ByteSource, decodeText: DecodeText): Promise<Facts> {
  const contentType = 'image/jxl';
  const start = await file.read(0, 128);
  if (start[0] === 0xff) return { contentType, ...readCodestream(start), notes: [] };
  const boxes = await boxesIn(file);
  // A codestream in parts numbers each of them first.
  const codestream = (await boxOf(boxes, 'jxlc')?.read(0, 128)) ?? (await boxOf(boxes, 'jxlp')?.read(4, 128));
  const exifBox = await metadataBox(boxes, 'Exif');
  const exif = await unlessDamaged(
    async () => exifBox && partOf(exifBox, 4 + (await exifBox.read(0, 4)).readUInt32BE(0)),
  );
  return {
    contentType,
    ...readCodestream(codestream ?? start),
    notes: [
      await readExif(exif, decodeText),
      ...(await readXmp(await metadataBox(boxes, 'xml '), decodeText)),
    ],
  };
}
