import type { Size } from '../../../media/orientation.js';

// The headers of the video codecs themselves, for containers that leave the size or the shape of a pixel
// to them. A displayed size keeps the height and stretches the width.

const START_CODE = Buffer.of(0, 0, 1);
/** A pixel's width over its height, by the number that H.264 gives it. MPEG-4 has the first five. */
const PIXEL_SHAPES = [
  1,
  1,
  12 / 11,
  10 / 11,
  16 / 11,
  40 / 33,
  24 / 11,
  20 / 11,
  32 / 11,
  80 / 33,
  18 / 11,
  15 / 11,
  64 / 33,
  160 / 99,
  4 / 3,
  3 / 2,
  2,
];
/** MPEG-1 gives a pixel's height over its width. */
const MPEG1_PIXEL_SHAPES = [
  1, 1, 0.6735, 0.7031, 0.7615, 0.8055, 0.8437, 0.8935, 0.9157, 0.9815, 1.0255, 1.0695, 1.095, 1.1575, 1.2015,
];
/** MPEG-2 gives the shape of the whole picture. */
const MPEG2_PICTURE_SHAPES = [0, 0, 4 / 3, 16 / 9, 2.21];
const H264_PROFILES_WITH_CHROMA = [44, 83, 86, 100, 110, 118, 122, 128, 134, 135, 138, 139, 244];
const MAX_HEADER_BYTES = 512;

/** Reads fields from the highest bit of each byte. Past the end it throws a RangeError. */
class Bits {
  private at = 0;
  private readonly bytes: Buffer;

  constructor(bytes: Buffer) {
    this.bytes = bytes;
  }

  read(count: number): number {
    let value = 0;
    for (const end = this.at + count; this.at < end; this.at += 1) {
      value = value * 2 + ((this.bytes.readUInt8(this.at >> 3) >> (7 - (this.at & 7))) & 1);
    }
    return value;
  }

  /** An Exp-Golomb number, whose leading zeros give its length. */
  number(): number {
    let zeros = 0;
    while (this.read(1) === 0) zeros += 1;
    return 2 ** zeros - 1 + this.read(zeros);
  }

  skipNumbers(count: number): void {
    for (let left = count; left > 0; left -= 1) this.number();
  }
}

/** `stretch` is a pixel's width over its height. One that no video has is passed over. */
export function stretched({ width, height }: Size, stretch = 1): Size {
  return { width: stretch > 0.1 && stretch < 10 ? Math.round(width * stretch) : width, height };
}

/** H.264 and HEVC put a 3 after every two zeros, so that their data never looks like a start code. */
export function unescaped(bytes: Buffer): Buffer {
  return Buffer.from(bytes.toString('latin1', 0, MAX_HEADER_BYTES).replaceAll('\0\0\x03', '\0\0'), 'latin1');
}

function skipScalingLists(bits: Bits, count: number): void {
  for (let list = 0; list < count; list += 1) {
    if (!bits.read(1)) continue;
    for (let left = list < 6 ? 16 : 64, scale = 8; left > 0 && scale !== 0; left -= 1) {
      const code = bits.number();
      scale = (scale + (code % 2 ? (code + 1) / 2 : -code / 2)) & 255;
    }
  }
}

/** From a sequence parameter set (ITU-T H.264, 7.3.2.1), after its first byte. */
function sizeOfH264(header: Buffer): Size {
  const bits = new Bits(unescaped(header));
  const profile = bits.read(24) >> 16;
  bits.number();
  let chroma = 1;
  if (H264_PROFILES_WITH_CHROMA.includes(profile)) {
    chroma = bits.number();
    if (chroma === 3) bits.read(1);
    bits.skipNumbers(2);
    if (bits.read(2) & 1) skipScalingLists(bits, chroma === 3 ? 12 : 8);
  }
  bits.number();
  const frameOrder = bits.number();
  if (frameOrder === 0) bits.number();
  if (frameOrder === 1) {
    bits.read(1);
    bits.skipNumbers(2);
    bits.skipNumbers(bits.number());
  }
  bits.number();
  bits.read(1);
  const [columns, rows] = [bits.number() + 1, bits.number() + 1];
  const fields = 2 - bits.read(1);
  bits.read(fields);
  const size = { width: columns * 16, height: rows * 16 * fields };
  if (bits.read(1)) {
    size.width -= (bits.number() + bits.number()) * (chroma === 1 || chroma === 2 ? 2 : 1);
    size.height -= (bits.number() + bits.number()) * (chroma === 1 ? 2 : 1) * fields;
  }
  if (!bits.read(1) || !bits.read(1)) return size;
  const shape = bits.read(8);
  return stretched(size, shape === 255 ? bits.read(16) / bits.read(16) : PIXEL_SHAPES[shape]);
}

/** From a sequence parameter set (ITU-T H.265, 7.3.2.2), after its first two bytes. Pixels are taken as square. */
function sizeOfHevc(header: Buffer): Size {
  const bits = new Bits(unescaped(header));
  const layers = (bits.read(8) >> 1) & 7;
  bits.read(96);
  const present = Array.from({ length: layers ? 8 : 0 }, () => bits.read(2));
  for (const flags of present.slice(0, layers)) bits.read((flags & 2 ? 88 : 0) + (flags & 1 ? 8 : 0));
  bits.number();
  const chroma = bits.number();
  if (chroma === 3) bits.read(1);
  const size = { width: bits.number(), height: bits.number() };
  if (bits.read(1)) {
    size.width -= (bits.number() + bits.number()) * (chroma === 1 || chroma === 2 ? 2 : 1);
    size.height -= (bits.number() + bits.number()) * (chroma === 1 ? 2 : 1);
  }
  return size;
}

/** From a sequence header. Only MPEG-2 has an extension after it. */
function sizeOfMpeg(header: Buffer): Size {
  const bits = new Bits(header);
  const size = { width: bits.read(12), height: bits.read(12) };
  const shape = bits.read(4);
  const isMpeg2 = header[header.indexOf(START_CODE, 8) + 3] === 0xb5;
  if (!isMpeg2) return stretched(size, 1 / (MPEG1_PIXEL_SHAPES[shape] ?? 1));
  return stretched(size, ((MPEG2_PICTURE_SHAPES[shape] ?? 0) * size.height) / size.width);
}

/** From a video object layer of MPEG-4 part 2, which DivX and Xvid write. */
function sizeOfMpeg4(header: Buffer): Size {
  const bits = new Bits(header);
  bits.read(9);
  if (bits.read(1)) bits.read(7);
  const shape = bits.read(4);
  const stretch = shape === 15 ? bits.read(8) / bits.read(8) : PIXEL_SHAPES[shape];
  if (bits.read(1) && bits.read(4) & 1) bits.read(79);
  bits.read(3);
  const ticks = bits.read(16);
  if (bits.read(2) & 1) bits.read(Math.max(1, 32 - Math.clz32(ticks - 1)));
  // A marker bit comes before each side.
  return stretched({ width: bits.read(14) & 0x1fff, height: bits.read(14) & 0x1fff }, stretch);
}

/** The displayed size, from the first header in a stream of MPEG-1, -2 or -4, H.264 or HEVC. */
export function sizeOfStream(stream: Buffer): Size | undefined {
  // The codecs use the same numbers for different things, so what came just before tells them apart.
  let previous = -1;
  for (let at = stream.indexOf(START_CODE); at >= 0; at = stream.indexOf(START_CODE, at + 3)) {
    const code = stream[at + 3] ?? 0;
    const header = stream.subarray(at + 4, at + MAX_HEADER_BYTES);
    if (code === 0xb3) return sizeOfMpeg(header);
    if (code === 0x20 && previous === 0) return sizeOfMpeg4(header);
    if (code === 0x42 && previous === 0x40 && header[0] === 1) return sizeOfHevc(header.subarray(1));
    // The rows of an MPEG picture are numbered one after another.
    const isRow = code === previous || code === previous + 1;
    if ((code & 0x9f) === 7 && code !== 7 && !isRow) return sizeOfH264(header);
    previous = code;
  }
  return undefined;
}

/** The displayed size, from the record in which MP4, Matroska and FLV keep H.264's parameter sets. */
export function sizeOfAvcRecord(record: Buffer): Size | undefined {
  return record[0] === 1 && ((record[8] ?? 0) & 0x1f) === 7 ? sizeOfH264(record.subarray(9)) : undefined;
}
