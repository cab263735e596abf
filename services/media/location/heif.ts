import { fieldsOf } from '../boxes.js';
import type { ByteSource } from '../byte-source.js';
import {
  blank,
  childrenOf,
  cleanConfiguration,
  cleanHandler,
  type EditableBox,
  ensureSelfContained,
  onlyAt,
  readTopLevel,
} from './boxes.js';
import { cleanExif } from './exif.js';
import { av1Filter, type FrameFilter, MAX_FRAME_BYTES, unitFilter } from './frames.js';
import { ensure, latin1, padded, type FilePart, uint32, written } from './plan.js';
import { cleanXmp } from './xmp.js';

const KEPT_BOXES = ['hdlr', 'dinf', 'pitm', 'iinf', 'iref', 'iprp', 'iloc', 'idat', 'grpl'];
/** Properties of size, turning, colour, layers and the decoder. */
const KEPT_PROPERTIES = [
  ...['ispe', 'pasp', 'clap', 'irot', 'imir', 'iscl', 'rloc', 'pixi', 'auxC'],
  ...['colr', 'clli', 'mdcv', 'cclv', 'amve', 'reve', 'ndwt'],
  ...['hvcC', 'av1C', 'a1op', 'a1lx', 'lsel'],
];
/** Descriptions and the like. Any other property may be one that the picture cannot do without. */
const DROPPED_PROPERTIES = ['udes', 'altt', 'crtt', 'mdft', 'cmin', 'cmex', 'uuid', 'free', 'skip'];
/** Images that are made of others. Their data is a few numbers. */
const DERIVED_IMAGES = ['grid', 'iovl', 'iden', 'tmap'];
const MAX_DERIVED_BYTES = 256;
const MAX_METADATA_BYTES = 4 * 1024 * 1024;
const XMP_TYPE = 'application/rdf+xml';

/** Gives each item's type by its id, with `xmp` for XMP, and blanks the items' names. */
function cleanItemList(iinf: Buffer): Map<number, string> {
  const types = new Map<number, string>();
  for (const { type: boxType, content } of childrenOf(iinf.subarray(iinf[0] ? 8 : 6))) {
    ensure(boxType === 'infe' && (content[0] === 2 || content[0] === 3), 'an item');
    const idBytes = content[0] === 3 ? 4 : 2;
    const [id, type] = [
      content.readUIntBE(4, idBytes),
      content.toString('latin1', 6 + idBytes, 10 + idBytes),
    ];
    const texts = content.subarray(10 + idBytes);
    const [name = '', ...more] = texts.toString('latin1').split('\0');
    const isXmp = type === 'mime' && more[0] === XMP_TYPE && more.slice(1).join('') === '';
    const blanked = texts.subarray(0, isXmp ? name.length : undefined);
    blanked.set(blanked.map((byte) => byte && 0x20));
    ensure(!types.has(id), 'each item once');
    types.set(id, isXmp ? 'xmp' : type);
  }
  return types;
}

interface Place extends FilePart {
  item: number;
  /** It counts from the start of the `idat` box, and not of the file. */
  inIndex: boolean;
}

function readPlaces(iloc: Buffer): Place[] {
  const next = fieldsOf(iloc);
  const version = next(4) >>> 24;
  const [sizes, moreSizes] = [next(1), next(1)];
  const idBytes = version < 2 ? 2 : 4;
  const places: Place[] = [];
  for (let left = next(idBytes); left > 0; left -= 1) {
    const [item, method, otherFile] = [next(idBytes), version > 0 ? next(2) & 15 : 0, next(2)];
    const [base, pieces] = [next(moreSizes >> 4), next(2)];
    ensure(method <= 1 && otherFile === 0 && pieces <= 1, 'an item in one piece');
    if (pieces === 0) continue;
    next(version > 0 ? moreSizes & 15 : 0);
    const [start, length] = [base + next(sizes >> 4), next(sizes & 15)];
    ensure(length > 0, "an item's length");
    places.push({ item, inIndex: method === 1, start, end: start + length });
  }
  return places;
}

/** Gives the filter for the file's HEVC images. */
function cleanProperties(iprp: Buffer): FrameFilter {
  for (const { type, whole } of childrenOf(iprp)) if (type !== 'ipco' && type !== 'ipma') blank(whole);
  const lengthBytes = new Set<number>();
  for (const property of childrenOf(onlyAt(iprp, 'ipco'))) {
    const { type, whole, content } = property;
    if (DROPPED_PROPERTIES.includes(type)) blank(whole);
    else ensure(KEPT_PROPERTIES.includes(type), 'a known property');
    cleanConfiguration(property);
    if (type === 'hvcC') lengthBytes.add((content.readUInt8(21) & 3) + 1);
  }
  ensure(lengthBytes.size <= 1, 'images that are coded alike');
  return unitFilter('hevc', [...lengthBytes][0] ?? 4);
}

function cleanMetadata(type: string, data: Buffer): Buffer {
  if (type === 'xmp') return padded(cleanXmp(data), data.length, 0x20);
  // EXIF starts with the number of bytes to skip, which are JPEG's label or none.
  const skipped = data.readUInt32BE(0);
  const label = latin1(skipped >= 6 ? 'Exif\0\0' : '');
  return padded(
    Buffer.concat([uint32(label.length), label, cleanExif(data.subarray(4 + skipped))]),
    data.length,
  );
}

function cleanBox({ type, whole, content }: EditableBox): void {
  if (!KEPT_BOXES.includes(type)) blank(whole);
  if (type === 'hdlr') cleanHandler(content);
  if (type === 'dinf') ensureSelfContained(content);
  if (type === 'idat') content.fill(0);
}

/** HEIC and AVIF. A motion clip lies in a box of its own or in an item, and becomes zeros with it. */
export async function planHeif(file: ByteSource): Promise<FilePart[]> {
  const { parts, index, isInData, types: topLevel } = await readTopLevel(file, 'meta');
  ensure(!topLevel.has('moov'), 'no sequence of images');
  const meta = index.content.subarray(4);
  const boxes = childrenOf(meta);
  boxes.forEach(cleanBox);
  const types = cleanItemList(onlyAt(meta, 'iinf'));
  const filters = new Map([
    ['hvc1', cleanProperties(onlyAt(meta, 'iprp'))],
    ['av01', av1Filter],
  ]);

  // The `idat` box is a part of the index, so the index is written around the items in it.
  const inIndex: FilePart[] = [];
  let metadataBytes = 0;
  for (const place of readPlaces(onlyAt(meta, 'iloc'))) {
    const idat = place.inIndex ? onlyAt(meta, 'idat') : undefined;
    ensure(idat ? place.end <= idat.length : isInData(place), 'an item among the data');
    const origin = idat ? index.start + idat.byteOffset - index.content.byteOffset : 0;
    const part: FilePart = { start: origin + place.start, end: origin + place.end };
    const [type = '', length] = [types.get(place.item), place.end - place.start];
    if (type === 'Exif' || type === 'xmp') {
      metadataBytes += length;
      ensure(metadataBytes <= MAX_METADATA_BYTES, 'less metadata');
      part.bytes = cleanMetadata(type, await file.read(part.start, length));
    } else if (type === 'mime' || type === 'uri ') part.bytes = Buffer.alloc(0);
    else if (DERIVED_IMAGES.includes(type)) ensure(length <= MAX_DERIVED_BYTES, 'a few numbers');
    else {
      part.filter = filters.get(type);
      ensure(part.filter && length <= MAX_FRAME_BYTES, 'a known kind of image');
    }
    (idat ? inIndex : parts).push(part);
  }
  let at = index.start;
  for (const part of inIndex.sort((a, b) => a.start - b.start)) {
    parts.push(written(at, index.content.subarray(at - index.start, part.start - index.start)), part);
    at = part.end;
  }
  return [...parts, written(at, index.content.subarray(at - index.start))];
}
