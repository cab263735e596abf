import { type ByteSource, hasText, partOf } from '../byte-source.js';
import { openTiff } from '../tiff.js';
import { cleanExif } from './exif.js';
import { datesOfIptc, IPTC_RESOURCE } from './iptc.js';
import { isUnexpected, ensure, kept, latin1, padded, type FilePart, uint32, written } from './plan.js';
import { cleanXmp } from './xmp.js';

const [END_OF_IMAGE, START_OF_SCAN, COMMENT] = [0xd9, 0xda, 0xfe];
const [APP0, APP1, APP2, APP13, APP14, APP15] = [0xe0, 0xe1, 0xe2, 0xed, 0xee, 0xef];
const XMP_LABEL = 'http://ns.adobe.com/xap/1.0/\0';
const IPTC_LABEL = 'Photoshop 3.0\0';
const MPF_IMAGES = 0xb002;
const MAX_SEGMENTS = 4000;
const MAX_IMAGES = 16;
const SCAN_BYTES = 64 * 1024;

/** How long a segment that decoders need is, by its own content. One that is longer could hold anything. */
function neededLength(marker: number, content: Buffer): number | undefined {
  const tables = (lengthAt: (at: number) => number): number => {
    let at = 0;
    while (at < content.length) at += lengthAt(at);
    return at;
  };
  // Huffman tables, quantisation tables, the restart interval and a late number of lines.
  if (marker === 0xc4) return tables((at) => content.subarray(at + 1, at + 17).reduce((a, b) => a + b, 17));
  if (marker === 0xdb) return tables((at) => (content.readUInt8(at) >> 4 ? 129 : 65));
  if (marker === 0xdd || marker === 0xdc) return 2;
  if (marker === START_OF_SCAN) return 4 + 2 * content.readUInt8(0);
  // The frames of the kinds that browsers show.
  return marker >= 0xc0 && marker <= 0xc2 ? 6 + 3 * content.readUInt8(5) : undefined;
}

function cleanIptcSegment(content: Buffer): Buffer | undefined {
  const dates = datesOfIptc(content);
  // The resource takes up the whole segment, since readers expect another after it.
  const header = latin1(`${IPTC_LABEL}${IPTC_RESOURCE}\0\0`);
  return dates && Buffer.concat([header, uint32(content.length - header.length - 4), dates]);
}

/** What stays of an application's segment. Undefined or empty: nothing. */
function cleanSegment(marker: number, content: Buffer): Buffer | undefined {
  const is = (wanted: number, label: string): boolean => marker === wanted && hasText(content, 0, label);
  // The resolution without the thumbnail, and how the colours are coded.
  if (is(APP0, 'JFIF\0') || is(APP14, 'Adobe')) return content.subarray(0, 12);
  if (is(APP1, 'Exif\0')) return cleanExif(content);
  if (is(APP1, XMP_LABEL)) {
    const xmp = cleanXmp(content.subarray(XMP_LABEL.length));
    return xmp.length > 0 ? padded(Buffer.concat([latin1(XMP_LABEL), xmp]), content.length, 0x20) : undefined;
  }
  if (is(APP2, 'ICC_PROFILE\0')) return content;
  // The numbers of an HDR gain map.
  if (is(APP2, 'urn:iso:std:iso:ts:21496:-1\0') && content.length < 200) return content;
  return is(APP13, IPTC_LABEL) ? cleanIptcSegment(content) : undefined;
}

/** Coded pixels have no length: they end at the first marker that is not a restart. */
async function endOfScan(file: ByteSource, start: number): Promise<number> {
  for (let from = start; ; from += SCAN_BYTES) {
    const bytes = await file.read(from, SCAN_BYTES + 1);
    ensure(bytes.length > 1, 'the end of the picture');
    for (let at = bytes.indexOf(0xff); at >= 0 && at < bytes.length - 1; at = bytes.indexOf(0xff, at + 1)) {
      const next = bytes.readUInt8(at + 1);
      if (next !== 0 && next !== 0xff && (next & 0xf8) !== 0xd0) return from + at;
    }
  }
}

interface Image {
  parts: FilePart[];
  end: number;
  /** The segment that lists the file's further images, which `parts` has blanked. */
  list?: FilePart;
}

async function planImage(file: ByteSource, start: number): Promise<Image> {
  ensure(hasText(await file.read(start, 2), 0, '\xff\xd8'), 'a JPEG');
  const parts = [kept(start, start + 2)];
  let list: FilePart | undefined;
  let scanned = false;
  for (let at = start + 2, steps = 0; ; steps += 1) {
    ensure(steps < MAX_SEGMENTS, 'fewer segments');
    const header = await file.read(at, 4);
    const marker = header.readUInt8(1);
    // Padding between segments.
    if (header[0] === 0 || (header[0] === 0xff && marker === 0xff)) {
      parts.push(kept(at, (at += 1)));
      continue;
    }
    ensure(header[0] === 0xff, 'a marker');
    if (marker === END_OF_IMAGE) {
      ensure(scanned, 'pixels');
      return { parts: [...parts, kept(at, at + 2)], end: at + 2, list };
    }
    const length = header.readUInt16BE(2) - 2;
    ensure(length >= 0, 'a length');
    const content = await file.read(at + 4, length);
    let end = at + 4 + length;
    if (marker === COMMENT || (marker >= APP0 && marker <= APP15)) {
      const stays = cleanSegment(marker, content) ?? Buffer.alloc(0);
      ensure(stays.length <= length, 'room for the metadata that stays');
      // Readers pass over an APP15 of zeros.
      const opening = Buffer.from([0xff, stays.length > 0 ? marker : APP15, ...header.subarray(2)]);
      const part =
        stays === content ? kept(at, end) : { start: at, end, bytes: Buffer.concat([opening, stays]) };
      if (marker === APP2 && hasText(content, 0, 'MPF\0')) list ??= part;
      parts.push(part);
    } else {
      ensure(neededLength(marker, content) === length, 'a segment that decoders need');
      if (marker === START_OF_SCAN) [scanned, end] = [true, await endOfScan(file, end)];
      parts.push(kept(at, end));
    }
    at = end;
  }
}

/** A list of images in the Multi-Picture Format: a TIFF directory of its version, their number and their entries. */
function imageList(entries: Buffer): Buffer {
  return Buffer.concat([
    latin1('MPF\0MM\0*\0\0\0\x08\0\x03\xb0\x00\0\x07\0\0\0\x040100\xb0\x01\0\x04\0\0\0\x01'),
    uint32(entries.length / 16),
    latin1('\xb0\x02\0\x07'),
    ...[entries.length, 50, 0].map(uint32),
    entries,
  ]);
}

/** The images after the first, such as an HDR gain map, each cleaned like it, and the list that names them. */
async function planFurtherImages(file: ByteSource, list: FilePart, firstEnd: number): Promise<FilePart[]> {
  const origin = list.start + 8;
  const tags = await openTiff(partOf(file, origin, list.end - origin));
  const entries = Buffer.from((await tags.bytes(MPF_IMAGES)) ?? []);
  ensure(entries.length % 16 === 0 && entries.length > 16 && entries.length <= 16 * MAX_IMAGES, 'images');
  const parts: FilePart[] = [];
  for (let at = 0, end = firstEnd; at < entries.length; at += 16) {
    if (tags.littleEndian) {
      entries.subarray(at, at + 12).swap32();
      entries.subarray(at + 12, at + 16).swap16();
    }
    if (at === 0) continue;
    const start = origin + entries.readUInt32BE(at + 8);
    ensure(start >= end, 'one image after another');
    const image = await planImage(file, start);
    parts.push(...image.parts);
    end = image.end;
  }
  const length = list.end - list.start - 2;
  const opening = Buffer.from([0xff, APP2, length >> 8, length & 0xff]);
  return [...parts, written(list.start, Buffer.concat([opening, padded(imageList(entries), length - 2)]))];
}

/** What follows the last image, such as a motion clip or a maker's trailer, becomes zeros. */
export async function planJpeg(file: ByteSource): Promise<FilePart[]> {
  const { parts, end, list } = await planImage(file, 0);
  if (!list) return parts;
  try {
    return [...parts.filter((part) => part !== list), ...(await planFurtherImages(file, list, end))];
  } catch (error) {
    // Editors drop the further images and keep their list. The first image is whole without both.
    if (isUnexpected(error)) return parts;
    throw error;
  }
}
