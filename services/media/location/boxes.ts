import type { ByteSource } from '../byte-source.js';
import { av1Filter, cleanHevcUnit } from './frames.js';
import { ensure, kept, latin1, padded, type FilePart, uint32, written } from './plan.js';
import { cleanXmp } from './xmp.js';

// Unlike the readers in ../boxes.ts, these accept no box that is cut short, and their boxes can be changed in place.

export interface EditableBox {
  type: string;
  /** With its header. */
  whole: Buffer;
  content: Buffer;
}

const MAX_BOXES = 20_000;
const MAX_INDEX_BYTES = 64 * 1024 * 1024;
const MAX_BRANDS_BYTES = 256;
const MAX_XMP_BYTES = 1024 * 1024;
const XMP_ID = Buffer.from('be7acfcb97a942e89c71999491e3afac', 'hex');

function readHeader(
  bytes: Buffer,
  room: number,
): { type: string; headerBytes: number; size: number } | undefined {
  const stated = bytes.length >= 8 ? bytes.readUInt32BE(0) : 2;
  const headerBytes = stated === 1 ? 16 : 8;
  if (bytes.length < headerBytes) return undefined;
  const size = stated === 1 ? Number(bytes.readBigUInt64BE(8)) : stated || room;
  return size >= headerBytes && size <= room
    ? { type: bytes.toString('latin1', 4, 8), headerBytes, size }
    : undefined;
}

/** QuickTime ends some lists with a few zeros. Whatever stands there is zeroed. */
export function childrenOf(bytes: Buffer): EditableBox[] {
  const boxes: EditableBox[] = [];
  let at = 0;
  while (at + 8 <= bytes.length && bytes.readUInt32BE(at) !== 0) {
    const header = readHeader(bytes.subarray(at, at + 16), bytes.length - at);
    ensure(header && boxes.length < MAX_BOXES, 'a whole box');
    const whole = bytes.subarray(at, at + header.size);
    boxes.push({ type: header.type, whole, content: whole.subarray(header.headerBytes) });
    at += header.size;
  }
  bytes.fill(0, at);
  return boxes;
}

/** The content of the one box at a path such as `mdia/minf/stbl`. With two, readers would differ. */
export function onlyAt(bytes: Buffer, path: string): Buffer {
  return path.split('/').reduce((parent, wanted) => {
    const [box, second] = childrenOf(parent).filter(({ type }) => type === wanted);
    ensure(box && !second, `one ${wanted} box`);
    return box.content;
  }, bytes);
}

export function newBox(type: string, ...content: Buffer[]): Buffer {
  const body = Buffer.concat(content);
  return Buffer.concat([uint32(8 + body.length), latin1(type), body]);
}

/** Turns these bytes into a box of free space. */
export function blank(whole: Buffer): void {
  whole.fill(0).writeUInt32BE(whole.length);
  whole.write('free', 4, 'latin1');
}

/** Puts a shorter box in another's place, with free space after it. Where that leaves no room, both are dropped. */
export function replace({ whole }: EditableBox, box: Buffer): void {
  const left = whole.length - box.length;
  if (left !== 0 && left < 8) return blank(whole);
  box.copy(whole);
  if (left > 0) blank(whole.subarray(box.length));
}

/** A handler's name is free text. */
export function cleanHandler(content: Buffer): void {
  content.subarray(24).fill(0);
}

/** A file that points into other files names them, and is not whole. */
export function ensureSelfContained(dinf: Buffer): void {
  ensure(childrenOf(dinf).length === 1, 'references alone');
  const entries = childrenOf(onlyAt(dinf, 'dref').subarray(8));
  ensure(
    entries.every(({ content }) => content.readUInt32BE(0) === 1),
    'data in the file itself',
  );
  for (const { content } of entries) content.fill(0, 4);
}

/** A decoder's configuration can hold the same messages as its frames. */
export function cleanConfiguration({ type, content }: EditableBox): void {
  if (type === 'av1C') av1Filter(content.subarray(4));
  if (type !== 'hvcC') return;
  let at = 23;
  for (let lists = content.readUInt8(22); lists > 0; lists -= 1) {
    const units = content.readUInt16BE(at + 1);
    at += 3;
    for (let unit = 0; unit < units; unit += 1) {
      const end = at + 2 + content.readUInt16BE(at);
      cleanHevcUnit(content.subarray(at + 2, end));
      at = end;
    }
  }
  content.subarray(at).fill(0);
}

export interface TopLevel {
  /** All but the index and the content of `mdat`. Boxes of other types have become free space. */
  parts: FilePart[];
  /** A copy of the `moov` or `meta` box's content, to be cleaned in place. */
  index: { start: number; content: Buffer };
  /** Whether these bytes lie in one `mdat` box. */
  isInData: (part: FilePart) => boolean;
  types: Set<string>;
}

export async function readTopLevel(file: ByteSource, indexType: 'moov' | 'meta'): Promise<TopLevel> {
  const parts: FilePart[] = [];
  const data: FilePart[] = [];
  const types = new Set<string>();
  let index: TopLevel['index'] | undefined;
  for (let at = 0; at + 8 <= file.size;) {
    const bytes = await file.read(at, 16);
    // What is no box, such as a maker's trailer, counts as one that reaches the end.
    const { type, headerBytes, size } = readHeader(bytes, file.size - at) ?? {
      type: '',
      headerBytes: 8,
      size: file.size - at,
    };
    const [start, end] = [at + headerBytes, at + size];
    ensure(parts.length < MAX_BOXES, 'fewer boxes');
    types.add(type);
    if (type === 'ftyp' && at === 0 && size <= MAX_BRANDS_BYTES) parts.push(kept(at, end));
    else if (type === 'mdat') {
      parts.push(kept(at, start));
      data.push(kept(start, end));
    } else if (type === indexType) {
      ensure(!index && size <= MAX_INDEX_BYTES, 'one index');
      parts.push(kept(at, start));
      index = { start, content: Buffer.from(await file.read(start, end - start)) };
    } else if (
      type === 'uuid' &&
      !types.has('xmp') &&
      size <= MAX_XMP_BYTES &&
      (await file.read(start, 16)).equals(XMP_ID)
    ) {
      types.add('xmp');
      const xmp = padded(cleanXmp(await file.read(start + 16, end - start - 16)), end - start - 16, 0x20);
      parts.push(kept(at, start + 16), written(start + 16, xmp));
    } else {
      const stated = type ? bytes.subarray(0, 4) : uint32(size);
      parts.push(written(at, Buffer.concat([stated, latin1('free'), bytes.subarray(8, headerBytes)])));
    }
    at = end;
  }
  ensure(index && data.length <= 100, 'an index');
  const isInData = (part: FilePart): boolean =>
    data.some(({ start, end }) => start <= part.start && part.end <= end);
  return { parts, index, isInData, types };
}
