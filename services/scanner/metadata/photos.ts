import { bufferSource, type ByteSource, partOf, readAll, unlessDamaged } from '../../media/byte-source.js';
import type { FileFormat } from '../../media/formats.js';
import { readHeifHeaders, remainingOrientation } from '../../media/heif.js';
import { exifOfJpeg, type JpegHeaders, jpegSegments, readJpegHeaders } from '../../media/jpeg.js';
import { type Size, turned } from '../../media/orientation.js';
import { readPngHeaders } from '../../media/png.js';
import { readRaw } from '../../media/raw.js';
import { type Directory, openTiff, TAG } from '../../media/tiff.js';
import { scannerError } from '../error-codes.js';
import { parseDate } from './dates.js';
import { type ExifDirectories, notesOfTags, readExif } from './exif.js';
import type { Facts, Notes } from './facts.js';
import { notesOfIptc } from './iptc.js';
import { findMotionClip } from './motion-clip.js';
import type { DecodeText } from './text.js';
import { MAX_PACKET_BYTES, notesOfXmp, readXmp } from './xmp.js';

/** Each piece of extended XMP starts with a digest, the whole's length and its own offset. */
const EXTENSION_HEADER_BYTES = 40;

async function joined(parts: ByteSource[]): Promise<Buffer> {
  return Buffer.concat(await Promise.all(parts.map(readAll)));
}

/** What does not fit in one segment goes on in others. Google's cameras keep only their own data there. */
async function notesOfExtendedXmp(
  jpeg: JpegHeaders,
  main: ByteSource,
  decodeText: DecodeText,
): Promise<Notes[]> {
  const packet = await readAll(main);
  if (!packet.includes('HasExtendedXMP') || packet.includes('ns.google.com/photos')) return [];
  const pieces = await jpegSegments(jpeg, 1, 'http://ns.adobe.com/xmp/extension/\0');
  if (pieces.reduce((sum, { size }) => sum + size, 0) > MAX_PACKET_BYTES) return [];
  return notesOfXmp(await joined(pieces.map((piece) => partOf(piece, EXTENSION_HEADER_BYTES))), decodeText);
}

async function notesOfJpeg(jpeg: JpegHeaders, decodeText: DecodeText): Promise<Notes[]> {
  const [xmp] = await jpegSegments(jpeg, 1, 'http://ns.adobe.com/xap/1.0/\0');
  const notes = [await readExif(await exifOfJpeg(jpeg), decodeText), ...(await readXmp(xmp, decodeText))];
  if (xmp) notes.push(...((await unlessDamaged(() => notesOfExtendedXmp(jpeg, xmp, decodeText))) ?? []));
  const resources = await jpegSegments(jpeg, 13, 'Photoshop 3.0\0');
  if (resources.length === 0) return notes;
  return [
    ...notes,
    (await unlessDamaged(async () => notesOfIptc(await joined(resources), decodeText))) ?? {},
  ];
}

async function notesOfTiff(directories: ExifDirectories, decodeText: DecodeText): Promise<Notes[]> {
  const xmp = await unlessDamaged(() => directories.tags.bytes(TAG.xmp));
  const iptc = await unlessDamaged(() => directories.tags.bytes(TAG.iptc));
  return [
    (await unlessDamaged(() => notesOfTags(directories, decodeText))) ?? {},
    ...(await readXmp(xmp && bufferSource(xmp), decodeText)),
    iptc ? notesOfIptc(iptc, decodeText) : {},
  ];
}

async function sizeOf(tags: Directory): Promise<Size> {
  return { width: (await tags.number(TAG.width)) ?? 0, height: (await tags.number(TAG.height)) ?? 0 };
}

export async function readJpeg(file: ByteSource, decodeText: DecodeText): Promise<Facts> {
  const jpeg = await readJpegHeaders(file);
  if (!jpeg) throw new RangeError('The JPEG has no frame header');
  const notes = await notesOfJpeg(jpeg, decodeText);
  const motionClip = await findMotionClip(file, notes, jpeg);
  return { contentType: 'image/jpeg', ...turned(jpeg, notes[0]?.orientation), motionClip, notes };
}

export async function readPng(file: ByteSource, decodeText: DecodeText): Promise<Facts> {
  const png = await readPngHeaders(file);
  const text = (name: string): string => decodeText(png.texts.get(name) ?? Buffer.alloc(0));
  const xmp = png.texts.get('XML:com.adobe.xmp');
  const title = text('Title');
  const notes: Notes[] = [
    await readExif(png.exif, decodeText),
    ...(xmp ? notesOfXmp(xmp, decodeText) : []),
    png.iptc ? notesOfIptc(png.iptc, decodeText) : {},
    { created: parseDate(text('Creation Time')), captions: [text('Description'), title], title },
  ];
  return {
    contentType: 'image/png',
    ...turned(png, png.orientation),
    turnedByExif: png.orientation > 1,
    transparent: png.transparent,
    notes,
  };
}

export async function readHeif(file: ByteSource, format: FileFormat, decodeText: DecodeText): Promise<Facts> {
  const image = await readHeifHeaders(file);
  const notes = [await readExif(image.exif, decodeText), ...(await readXmp(image.xmp, decodeText))];
  const orientation = await remainingOrientation(image);
  return {
    contentType: `image/${format}`,
    ...turned(image, orientation),
    turnedByExif: orientation > 1,
    transparent: image.transparent,
    motionClip: await findMotionClip(file, notes),
    notes,
  };
}

export async function readTiffOrRaw(
  file: ByteSource,
  format: FileFormat,
  decodeText: DecodeText,
): Promise<Facts> {
  const raw = await readRaw(file, format);
  if (!raw) {
    const tags = await openTiff(file);
    const notes = await notesOfTiff({ tags }, decodeText);
    const size = turned(await sizeOf(tags), notes[0]?.orientation);
    return { contentType: 'image/tiff', ...size, transparent: tags.has(TAG.extraSamples), notes };
  }
  const { contentType, preview, orientation, tags } = raw;
  // With no JPEG inside, the first image of a TIFF-like file is a small, uncompressed preview.
  const size = preview ?? (format === 'tiff' && tags ? await sizeOf(tags) : undefined);
  if (!size) throw scannerError('raw-without-preview');
  const notes = [
    ...(tags ? await notesOfTiff({ ...raw, tags }, decodeText) : []),
    ...(preview ? await notesOfJpeg(preview, decodeText) : []),
  ];
  return { contentType, ...turned(size, orientation), raw: true, notes };
}
