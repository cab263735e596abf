import { type ByteSource, partOf } from './byte-source.js';

/** A part of an MP4, MOV, HEIF, AVIF or CR3 file. */
export interface Box {
  type: string;
  /** Where its content starts in what holds it. */
  start: number;
  content: ByteSource;
}

const MAX_BOXES = 4096;

/** The boxes that lie side by side in `source`, up to the first of type `last`. */
export async function boxesIn(source: ByteSource | undefined, last?: string): Promise<Box[]> {
  const boxes: Box[] = [];
  for (let at = 0; source && boxes.length < MAX_BOXES;) {
    const header = await source.read(at, 16);
    if (header.length < 8) break;
    const stated = header.readUInt32BE(0);
    const headerBytes = stated === 1 ? 16 : 8;
    const size = stated === 1 ? Number(header.readBigUInt64BE(8)) : stated || source.size - at;
    if (size < headerBytes) break;
    const type = header.toString('latin1', 4, 8);
    boxes.push({
      type,
      start: at + headerBytes,
      content: partOf(source, at + headerBytes, size - headerBytes),
    });
    if (type === last) break;
    at += size;
  }
  return boxes;
}

export function boxOf(boxes: readonly Box[], type: string): ByteSource | undefined {
  return boxes.find((box) => box.type === type)?.content;
}

/** The content of the first box at a path such as `mdia/minf/stbl`. */
export async function boxAt(source: ByteSource | undefined, path: string): Promise<ByteSource | undefined> {
  let found = source;
  for (const type of path.split('/')) found = boxOf(await boxesIn(found, type), type);
  return found;
}

/** The content of the `uuid` box whose id is these hexadecimal digits. */
export async function uuidBox(boxes: readonly Box[], id: string): Promise<ByteSource | undefined> {
  for (const { type, content } of boxes) {
    if (type === 'uuid' && (await content.read(0, 16)).toString('hex') === id) return partOf(content, 16);
  }
  return undefined;
}

/** Reads big-endian fields one after another. Past the end it throws a RangeError. */
export function fieldsOf(bytes: Buffer): (length: number) => number {
  let at = 0;
  return (length) => {
    at += length;
    if (length === 0) return 0;
    return length === 8 ? Number(bytes.readBigUInt64BE(at - 8)) : bytes.readUIntBE(at - length, length);
  };
}
