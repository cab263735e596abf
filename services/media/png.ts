import { inflateSync } from 'node:zlib';
import { bufferSource, type ByteSource, partOf, unlessDamaged } from './byte-source.js';
import { openTiff, TAG } from './tiff.js';

/** What a PNG's chunks say, before and after its pixels. */
export interface PngHeaders {
  /** As stored. */
  width: number;
  height: number;
  transparent: boolean;
  /** As in EXIF, from 1 to 8. libvips finds it only where it comes before the pixels. */
  orientation: number;
  exif?: ByteSource;
  iptc?: Buffer;
  /** By keyword. XMP is one of them. */
  texts: Map<string, Buffer>;
}

interface Chunk {
  type: string;
  content: ByteSource;
}

export const TEXT_TYPES = ['tEXt', 'zTXt', 'iTXt'];
const TAIL_BYTES = 128 * 1024;
const MAX_CHUNKS = 100;
const MAX_TEXT_BYTES = 1024 * 1024;

async function chunksFrom(file: ByteSource, start: number): Promise<Chunk[]> {
  const chunks: Chunk[] = [];
  for (let at = start; at + 12 <= file.size && chunks.length < MAX_CHUNKS;) {
    const header = await file.read(at, 8);
    const type = header.toString('latin1', 4);
    if (type === 'IDAT') break;
    chunks.push({ type, content: partOf(file, at + 8, header.readUInt32BE(0)) });
    if (type === 'IEND') break;
    at += 12 + header.readUInt32BE(0);
  }
  return chunks;
}

/** The pixels lie in thousands of chunks, so what follows them is looked for from the file's end. */
async function chunksAfterPixels(file: ByteSource): Promise<Chunk[]> {
  const tail = await file.read(Math.max(0, file.size - TAIL_BYTES), TAIL_BYTES);
  const pixels = Math.max(4, tail.lastIndexOf('IDAT'));
  const starts = ['eXIf', ...TEXT_TYPES]
    .map((type) => tail.indexOf(type, pixels) - 4)
    .filter((at) => at >= 0);
  for (const start of starts.sort((a, b) => a - b)) {
    const chunks = await chunksFrom(bufferSource(tail), start);
    if (chunks.at(-1)?.type === 'IEND') return chunks;
  }
  return [];
}

export async function readText({ type, content }: Chunk): Promise<[string, Buffer]> {
  const bytes = await content.read(0, MAX_TEXT_BYTES);
  const nameEnd = bytes.indexOf(0);
  const inflate = (packed: Buffer): Buffer => inflateSync(packed, { maxOutputLength: MAX_TEXT_BYTES });
  const name = bytes.toString('latin1', 0, nameEnd);
  if (type === 'tEXt') return [name, bytes.subarray(nameEnd + 1)];
  if (type === 'zTXt') return [name, inflate(bytes.subarray(nameEnd + 2))];
  const text = bytes.subarray(bytes.indexOf(0, bytes.indexOf(0, nameEnd + 3) + 1) + 1);
  return [name, bytes[nameEnd + 1] ? inflate(text) : text];
}

/** Before PNG had a chunk for EXIF, ImageMagick wrote a name, a length and hexadecimal lines as text. */
export function rawProfile(text: Buffer | undefined): Buffer | undefined {
  return text && Buffer.from(text.toString('latin1').trim().split('\n').slice(2).join(''), 'hex');
}

export async function readPngHeaders(file: ByteSource): Promise<PngHeaders> {
  const header = await file.read(16, 10);
  const before = await chunksFrom(file, 8);
  const chunks = [...before, ...((await unlessDamaged(() => chunksAfterPixels(file))) ?? [])];
  const texts = new Map<string, Buffer>();
  for (const chunk of chunks.filter(({ type }) => TEXT_TYPES.includes(type))) {
    const entry = await unlessDamaged(() => readText(chunk));
    if (entry) texts.set(...entry);
  }
  const oldExif = rawProfile(texts.get('Raw profile type exif') ?? texts.get('Raw profile type APP1'));
  const exif = chunks.find(({ type }) => type === 'eXIf')?.content ?? (oldExif && bufferSource(oldExif));
  const orientation =
    exif && (await unlessDamaged(async () => (await openTiff(exif)).number(TAG.orientation)));
  return {
    width: header.readUInt32BE(0),
    height: header.readUInt32BE(4),
    transparent: (header.readUInt8(9) & 4) !== 0 || before.some(({ type }) => type === 'tRNS'),
    orientation: orientation && orientation <= 8 ? orientation : 1,
    exif,
    iptc: rawProfile(texts.get('Raw profile type iptc')),
    texts,
  };
}
