import { GalleryError } from '../../platform/errors.js';
import { bufferSource, type ByteSource, readAll, unlessDamaged } from '../../media/byte-source.js';
import type { FileFormat } from '../../media/formats.js';
import { readHeifHeaders, remainingOrientation } from '../../media/heif.js';
import { exifOfJpeg, type JpegHeaders, jpegSegments, readJpegHeaders } from '../../media/jpeg.js';
import { type Size, turned } from '../../media/orientation.js';
import { readRaw } from '../../media/raw.js';
import { type Directory, openTiff, TAG } from '../../media/tiff.js';
import { notesOfTags, readExif } from './exif.js';
import type { Facts, Notes } from './facts.js';
import { notesOfIptc } from './iptc.js';
import { readXmp } from './xmp.js';

async function notesOfJpeg(jpeg: JpegHeaders): Promise<Notes[]> {
  const [xmp] = await jpegSegments(jpeg, 1, 'http://ns.adobe.com/xap/1.0/\0');
  const notes = [await readExif(await exifOfJpeg(jpeg)), ...(await readXmp(xmp))];
  const resources = await jpegSegments(jpeg, 13, 'Photoshop 3.0\0');
  if (resources.length === 0) return notes;
  const iptc = await unlessDamaged(async () =>
    notesOfIptc(Buffer.concat(await Promise.all(resources.map(readAll)))),
  );
  return [...notes, iptc ?? {}];
}

async function notesOfTiff(tags: Directory, exposureTags?: Directory): Promise<Notes[]> {
  const xmp = await unlessDamaged(() => tags.bytes(TAG.xmp));
  const iptc = await unlessDamaged(() => tags.bytes(TAG.iptc));
  return [
    (await unlessDamaged(() => notesOfTags(tags, exposureTags))) ?? {},
    ...(await readXmp(xmp && bufferSource(xmp))),
    iptc ? notesOfIptc(iptc) : {},
  ];
}

async function sizeOf(tags: Directory): Promise<Size> {
  return { width: (await tags.number(TAG.width)) ?? 0, height: (await tags.number(TAG.height)) ?? 0 };
}

export async function readJpeg(file: ByteSource): Promise<Facts> {
  const jpeg = await readJpegHeaders(file);
  if (!jpeg) throw new RangeError('The JPEG has no frame header');
  const notes = await notesOfJpeg(jpeg);
  return { contentType: 'image/jpeg', ...turned(jpeg, notes[0]?.orientation), notes };
}

export async function readHeif(file: ByteSource, format: FileFormat): Promise<Facts> {
  const image = await readHeifHeaders(file);
  const { transparent, exif, xmp } = image;
  const notes = [await readExif(exif), ...(await readXmp(xmp))];
  return {
    contentType: `image/${format}`,
    ...turned(image, await remainingOrientation(image)),
    transparent,
    notes,
  };
}

export async function readTiffOrRaw(file: ByteSource, format: FileFormat): Promise<Facts> {
  const raw = await readRaw(file, format);
  if (!raw) {
    const tags = await openTiff(file);
    const notes = await notesOfTiff(tags);
    const size = turned(await sizeOf(tags), notes[0]?.orientation);
    return { contentType: 'image/tiff', ...size, transparent: tags.has(TAG.extraSamples), notes };
  }
  const { contentType, preview, orientation, tags, exposureTags } = raw;
  // With no JPEG inside, the first image of a TIFF-like file is a small, uncompressed preview.
  const size = preview ?? (format === 'tiff' && tags ? await sizeOf(tags) : undefined);
  if (!size) throw new GalleryError('unprocessable', 'This RAW file holds no preview that can be shown.');
  const notes = [
    ...(tags ? await notesOfTiff(tags, exposureTags) : []),
    ...(preview ? await notesOfJpeg(preview) : []),
  ];
  return { contentType, ...turned(size, orientation), raw: true, notes };
}
