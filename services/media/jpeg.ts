import { type ByteSource, hasText, partOf } from './byte-source.js';

export interface JpegHeaders {
  width: number;
  height: number;
  /** False for the lossless kind, in which RAW files keep their sensor data. */
  viewable: boolean;
  /** The APPn segments, by n, with where their content starts. They are fetched only when read. */
  segments: { n: number; start: number; content: ByteSource }[];
}

const MAX_SEGMENTS = 2000;
const START_OF_SCAN = 0xda;

const isFrame = (marker: number): boolean => marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker);

/** Reads up to the first pixels. Undefined where there is no JPEG, or it ends before it gives its size. */
export async function readJpegHeaders(source: ByteSource): Promise<JpegHeaders | undefined> {
  if (!hasText(await source.read(0, 2), 0, '\xff\xd8')) return undefined;
  const segments: JpegHeaders['segments'] = [];
  let found: JpegHeaders | undefined;
  for (let at = 2, seen = 0; seen < MAX_SEGMENTS; seen += 1) {
    const bytes = await source.read(at, 9);
    if (bytes.length < 9) break;
    const marker = bytes.readUInt8(1);
    if (bytes[0] !== 0xff || marker === 0xff || marker === 0) {
      // Decoders pass over stray bytes between segments, and some cameras rely on it.
      const next = (await source.read(at + 1, 4096)).indexOf(0xff);
      at += next < 0 ? 4096 : next + 1;
      continue;
    }
    if (marker === START_OF_SCAN) break;
    const length = bytes.readUInt16BE(2);
    if (marker >> 4 === 0xe)
      segments.push({ n: marker & 15, start: at + 4, content: partOf(source, at + 4, length - 2) });
    if (isFrame(marker)) {
      found ??= {
        width: bytes.readUInt16BE(7),
        height: bytes.readUInt16BE(5),
        viewable: (marker & 3) !== 3,
        segments,
      };
    }
    at += 2 + length;
  }
  return found;
}

/** What follows the label in each APPn segment that starts with it. */
export async function jpegSegments(jpeg: JpegHeaders, n: number, label: string): Promise<ByteSource[]> {
  const found: ByteSource[] = [];
  for (const segment of jpeg.segments) {
    if (segment.n === n && hasText(await segment.content.read(0, label.length), 0, label)) {
      found.push(partOf(segment.content, label.length));
    }
  }
  return found;
}

export async function exifOfJpeg(jpeg: JpegHeaders): Promise<ByteSource | undefined> {
  const [exif] = await jpegSegments(jpeg, 1, 'Exif\0');
  return exif && partOf(exif, 1);
}
