import { hasText } from './byte-source.js';

/** The containers that hold videos, each under the name of ffmpeg's reader for it. */
const VIDEO_FORMATS = ['mov', 'avi', 'matroska', 'mpegts', 'mpeg', 'asf', 'flv'] as const;
export type VideoFormat = (typeof VIDEO_FORMATS)[number];

/** `tiff` includes the RAW formats that only their tags tell from a TIFF: DNG, CR2, NEF, ARW and others. */
type StillFormat =
  'jpeg' | 'png' | 'gif' | 'webp' | 'avif' | 'heic' | 'bmp' | 'jxl' | 'tiff' | 'orf' | 'rw2' | 'raf' | 'cr3';

export type FileFormat = StillFormat | VideoFormat;

const SIGNATURES: [string, FileFormat][] = [
  ['\xff\xd8\xff', 'jpeg'],
  ['\x89PNG\r\n\x1a\n', 'png'],
  ['GIF87a', 'gif'],
  ['GIF89a', 'gif'],
  // A bare codestream, and the container around one.
  ['\xff\x0a', 'jxl'],
  ['\0\0\0\x0cJXL \r\n\x87\n', 'jxl'],
  ['II*\0', 'tiff'],
  ['MM\0*', 'tiff'],
  ['II+\0', 'tiff'],
  ['MM\0+', 'tiff'],
  ['IIRO', 'orf'],
  ['IIRS', 'orf'],
  ['MMOR', 'orf'],
  ['IIU\0', 'rw2'],
  ['FUJIFILMCCD-RAW', 'raf'],
  ['\x1a\x45\xdf\xa3', 'matroska'],
  ['\0\0\x01\xba', 'mpeg'],
  ['\x30\x26\xb2\x75\x8e\x66\xcf\x11', 'asf'],
  ['FLV\x01', 'flv'],
];

function formatOfBrands(head: Buffer): FileFormat {
  const brands: string[] =
    head.toString('latin1', 8, Math.min(head.readUInt32BE(0), 256)).match(/.{4}/gs) ?? [];
  if (brands[0] === 'crx ') return 'cr3';
  if (brands.some((brand) => /avi[fs]/.test(brand))) return 'avif';
  return brands.some((brand) => /hei[cxms]|mif1/.test(brand)) ? 'heic' : 'mov';
}

/** A camcorder's packets have four more bytes than a broadcast's. A zero byte rules text out. */
function isTransportStream(head: Buffer, first: number, packetBytes: number): boolean {
  const synced = [0, 1, 2, 3, 4].every((packet) => head[first + packet * packetBytes] === 0x47);
  return synced && head.subarray(0, 5 * packetBytes).includes(0);
}

/** Text can start with "BM" too, so the length of the header that follows must be one of the known ones. */
function isBitmap(head: Buffer): boolean {
  const known = [12, 16, 40, 52, 56, 64, 108, 124];
  return hasText(head, 0, 'BM') && head.length >= 26 && known.includes(head.readUInt32LE(14));
}

/** Tells a file's format by its first bytes. SVG is none of them, on purpose: it is a program. */
export function formatOf(head: Buffer): FileFormat | undefined {
  const signed = SIGNATURES.find(([signature]) => hasText(head, 0, signature));
  if (signed) return signed[1];
  if (isBitmap(head)) return 'bmp';
  if (hasText(head, 0, 'RIFF')) {
    if (hasText(head, 8, 'WEBP')) return 'webp';
    return hasText(head, 8, 'AVI ') ? 'avi' : undefined;
  }
  if (hasText(head, 4, 'ftyp')) return formatOfBrands(head);
  // QuickTime is older than the ftyp box.
  if (['moov', 'mdat', 'wide', 'free', 'skip', 'pnot'].some((box) => hasText(head, 4, box))) return 'mov';
  return isTransportStream(head, 0, 188) || isTransportStream(head, 4, 192) ? 'mpegts' : undefined;
}

export function isVideoFormat(format: FileFormat | undefined): format is VideoFormat {
  return VIDEO_FORMATS.some((video) => video === format);
}
