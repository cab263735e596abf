import { type ByteSource, hasText } from '../byte-source.js';
import { ensure, kept, padded, type FilePart, written } from './plan.js';
import { cleanXmp } from './xmp.js';

const [EXTENSION, IMAGE, TRAILER] = [0x21, 0x2c, 0x3b];
/** The extensions that stay, by how they start, with their most bytes: a frame's timing, looping and colour. */
const KEPT: [string, number][] = [
  ['!\xf9\x04', 8],
  ['!\xff\x0bNETSCAPE2.0', 19],
  ['!\xff\x0bICCRGBG1012', Infinity],
];
const XMP_LABEL = '!\xff\x0bXMP DataXMP';
/** XMP is not cut into blocks. These bytes after it lead a reader of blocks to its end from anywhere. */
const XMP_ENDING = Buffer.from([1, ...Array.from({ length: 256 }, (_, index) => 255 - index), 0]);
const MAX_BLOCKS = 200_000;
const MAX_METADATA_BYTES = 4 * 1024 * 1024;
const READ_BYTES = 64 * 1024;

const paletteBytes = (flags: number): number => (flags & 0x80 ? 3 << ((flags & 7) + 1) : 0);

/** Data comes in blocks that each start with their length, up to an empty one. */
async function endOfBlocks(file: ByteSource, start: number): Promise<number> {
  for (let from = start; ;) {
    const bytes = await file.read(from, READ_BYTES);
    ensure(bytes.length > 0, 'the last block');
    let at = 0;
    for (; at < bytes.length; at += bytes.readUInt8(at) + 1) if (bytes[at] === 0) return from + at + 1;
    from += at;
  }
}

function blankComment(length: number): Buffer {
  const comment = padded(Buffer.from([EXTENSION, 0xfe]), length);
  for (let at = 2; at < length - 1;) {
    const left = length - 1 - at;
    // A block takes two bytes at least, so one byte must not be left over.
    const size = left === 257 ? 255 : Math.min(left, 256);
    comment[at] = size - 1;
    at += size;
  }
  return comment;
}

function cleanExtension(extension: Buffer): Buffer {
  const xmp = hasText(extension, 0, XMP_LABEL) ? cleanXmp(extension.subarray(XMP_LABEL.length)) : undefined;
  if (!xmp?.length) return blankComment(extension.length);
  const packet = Buffer.concat([extension.subarray(0, XMP_LABEL.length), xmp]);
  return Buffer.concat([padded(packet, extension.length - XMP_ENDING.length, 0x20), XMP_ENDING]);
}

export async function planGif(file: ByteSource): Promise<FilePart[]> {
  let at = 13 + paletteBytes((await file.read(10, 1)).readUInt8(0));
  const parts = [kept(0, at)];
  for (let metadataBytes = 0; ;) {
    const header = await file.read(at, 14);
    if (header[0] === TRAILER) return [...parts, kept(at, at + 1)];
    ensure((header[0] === IMAGE || header[0] === EXTENSION) && parts.length < MAX_BLOCKS, 'a block');
    const isImage = header[0] === IMAGE;
    const end = await endOfBlocks(file, at + (isImage ? 11 + paletteBytes(header.readUInt8(9)) : 2));
    const length = end - at;
    if (isImage || KEPT.some(([label, most]) => hasText(header, 0, label) && length <= most)) {
      parts.push(kept(at, end));
    } else {
      metadataBytes += length;
      ensure(metadataBytes <= MAX_METADATA_BYTES, 'less metadata');
      parts.push(written(at, cleanExtension(await file.read(at, length))));
    }
    at = end;
  }
}
