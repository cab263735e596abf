import { type Box, boxAt, boxesIn, boxOf, fieldsOf } from './boxes.js';
import { type ByteSource, partOf, readAll, unlessDamaged } from './byte-source.js';
import { openTiff, TAG } from './tiff.js';

/** A colour space given by the code points of ITU-T H.273, in place of an ICC profile. */
export interface ColourCodes {
  primaries: number;
  transfer: number;
}

/** What the headers of a HEIC or an AVIF say of its main image. */
export interface HeifHeaders {
  /** As a decoder gives it: cropped, and turned by its own rotation. */
  width: number;
  height: number;
  transparent: boolean;
  /** It states a rotation or a mirroring, which decoders apply. Its EXIF then only repeats that. */
  hasOwnRotation: boolean;
  icc?: ByteSource;
  colour?: ColourCodes;
  exif?: ByteSource;
  xmp?: ByteSource;
}

interface Reference {
  type: string;
  from: number;
  to: number[];
}

/** Room for about 15,000 tiles. In memory, a table takes many times its size. */
const MAX_TABLE_BYTES = 256 * 1024;

const contentOf = (box: ByteSource | undefined): Promise<Buffer> =>
  box ? box.read(0, MAX_TABLE_BYTES) : Promise.resolve(Buffer.alloc(8));

async function readReferences(iref: ByteSource | undefined): Promise<Reference[]> {
  if (!iref) return [];
  const idBytes = (await iref.read(0, 1))[0] ? 4 : 2;
  const references: Reference[] = [];
  for (const { type, content } of await boxesIn(partOf(iref, 4, MAX_TABLE_BYTES))) {
    const next = fieldsOf(await readAll(content));
    references.push({ type, from: next(idBytes), to: Array.from({ length: next(2) }, () => next(idBytes)) });
  }
  return references;
}

/** Each item's properties, in the order in which they apply. */
async function readProperties(iprp: ByteSource | undefined): Promise<Map<number, Box[]>> {
  const parts = await boxesIn(iprp);
  const all = await boxesIn(boxOf(parts, 'ipco'));
  const next = fieldsOf(await contentOf(boxOf(parts, 'ipma')));
  const idBytes = next(1) ? 4 : 2;
  const wide = next(3) & 1;
  const properties = new Map<number, Box[]>();
  for (let left = next(4); left > 0; left -= 1) {
    const item = next(idBytes);
    const indexes = Array.from({ length: next(1) }, () => (wide ? next(2) & 0x7fff : next(1) & 0x7f));
    properties.set(
      item,
      indexes.flatMap((index) => all[index - 1] ?? []),
    );
  }
  return properties;
}

/** Where each item's bytes start. Metadata is written in one piece, so later pieces are left out. */
export async function readPlaces(file: ByteSource, meta: Box[]): Promise<Map<number, ByteSource>> {
  const next = fieldsOf(await contentOf(boxOf(meta, 'iloc')));
  const version = next(4) >>> 24;
  const [sizes, moreSizes] = [next(1), next(1)];
  const idBytes = version < 2 ? 2 : 4;
  const idat = boxOf(meta, 'idat');
  const places = new Map<number, ByteSource>();
  for (let left = next(idBytes); left > 0; left -= 1) {
    const item = next(idBytes);
    const home = version > 0 && (next(2) & 15) === 1 ? idat : file;
    next(2);
    const base = next(moreSizes >> 4);
    // Pieces whose fields all have no length take no bytes, however many are claimed.
    const pieces = Math.min(next(2), sizes === 0 ? 1 : Infinity);
    for (let piece = 0; piece < pieces; piece += 1) {
      next(version > 0 ? moreSizes & 15 : 0);
      const [start, length] = [next(sizes >> 4), next(sizes & 15)];
      if (home && piece === 0) places.set(item, partOf(home, base + start, length));
    }
  }
  return places;
}

export async function readItems(meta: Box[]): Promise<{ item: number; type: string; entry: Buffer }[]> {
  const iinf = boxOf(meta, 'iinf');
  const items = [];
  for (const { content } of await boxesIn(iinf && partOf(iinf, (await iinf.read(0, 1))[0] ? 8 : 6))) {
    const entry = await content.read(0, 256);
    const idBytes = entry[0] === 3 ? 4 : 2;
    const type = entry.toString('latin1', 6 + idBytes, 10 + idBytes);
    items.push({ item: entry.readUIntBE(4, idBytes), type, entry });
  }
  return items;
}

async function readMetadata(
  file: ByteSource,
  meta: Box[],
  ofOtherImages: ReadonlySet<number>,
): Promise<Pick<HeifHeaders, 'exif' | 'xmp'>> {
  const places = await readPlaces(file, meta);
  const found: Pick<HeifHeaders, 'exif' | 'xmp'> = {};
  for (const { item, type, entry } of await readItems(meta)) {
    const place = places.get(item);
    if (!place || place.size < 4 || ofOtherImages.has(item)) continue;
    if (type === 'Exif') found.exif ??= partOf(place, 4 + (await place.read(0, 4)).readUInt32BE(0));
    if (type === 'mime' && entry.includes('rdf+xml')) found.xmp ??= place;
  }
  return found;
}

async function applyProperty(image: HeifHeaders, { type, content }: Box): Promise<void> {
  if (!['ispe', 'clap', 'irot', 'colr'].includes(type)) return;
  const bytes = await content.read(0, 16);
  const next = fieldsOf(bytes);
  if (type === 'ispe' && image.width === 0) [, image.width, image.height] = [next(4), next(4), next(4)];
  if (type === 'clap') {
    // An odd side is coded one pixel longer. Other programs report that size, and so does the gallery.
    const cropped = (coded: number, side = Math.round(next(4) / next(4))): number =>
      coded - side > 1 ? side : coded;
    [image.width, image.height] = [cropped(image.width), cropped(image.height)];
  }
  if (type === 'irot' && next(1) & 1) [image.width, image.height] = [image.height, image.width];
  if (type !== 'colr') return;
  if (bytes.toString('latin1', 0, 4) !== 'nclx') image.icc = partOf(content, 4);
  else image.colour = { primaries: bytes.readUInt16BE(4), transfer: bytes.readUInt16BE(6) };
}

interface HeifTables {
  meta: Box[];
  /** The item that is the main image. */
  main: number;
  references: Reference[];
  properties: Map<number, Box[]>;
}

export async function readTables(file: ByteSource): Promise<HeifTables> {
  const metaBox = await boxAt(file, 'meta');
  const meta = await boxesIn(metaBox && partOf(metaBox, 4));
  const pitm = await contentOf(boxOf(meta, 'pitm'));
  const main = pitm.readUIntBE(4, pitm[0] ? 4 : 2);
  const references = await readReferences(boxOf(meta, 'iref'));
  const properties = await readProperties(boxOf(meta, 'iprp'));
  return { meta, main, references, properties };
}

export async function readHeifHeaders(file: ByteSource): Promise<HeifHeaders> {
  const { meta, main, references, properties } = await readTables(file);

  // An image made of tiles may leave its colour space to them.
  const firstTile = references.find(({ type, from }) => type === 'dimg' && from === main)?.to[0] ?? -1;
  const own = properties.get(main) ?? [];
  const hasOwnRotation = own.some(({ type }) => type === 'irot' || type === 'imir');
  const image: HeifHeaders = { width: 0, height: 0, transparent: false, hasOwnRotation };
  const inherited = boxOf(own, 'colr') ? [] : (properties.get(firstTile) ?? []);
  const inOrder = [...own.filter(({ type }) => type === 'ispe'), ...own];
  for (const property of [...inOrder, ...inherited.filter(({ type }) => type === 'colr')]) {
    await applyProperty(image, property);
  }
  for (const { type, from, to } of references) {
    if (type !== 'auxl' || !to.includes(main)) continue;
    const role = await contentOf(boxOf(properties.get(from) ?? [], 'auxC'));
    image.transparent ||= /auxiliary:alpha|auxid:1\0/.test(role.toString('latin1'));
  }
  // A gain map or a depth map has XMP of its own.
  const ofOthers = references.filter(({ type, to }) => type === 'cdsc' && !to.includes(main));
  return { ...image, ...(await readMetadata(file, meta, new Set(ofOthers.map(({ from }) => from)))) };
}

/** The EXIF orientation, from 1 to 8, that is left to apply to the decoded pixels. */
export async function remainingOrientation(image: HeifHeaders): Promise<number> {
  const { exif, width, height, hasOwnRotation } = image;
  if (hasOwnRotation || !exif) return 1;
  const orientation = await unlessDamaged(async () => {
    const tags = await openTiff(exif);
    const exposure = await tags.at(await tags.number(TAG.exif));
    // A converter that turned the pixels and copied the EXIF as it was leaves the old sides in it.
    const alreadyTurned =
      width !== height &&
      (await exposure?.number(TAG.pixelWidth)) === height &&
      (await exposure?.number(TAG.pixelHeight)) === width;
    return alreadyTurned ? 1 : tags.number(TAG.orientation);
  });
  return orientation && orientation <= 8 ? orientation : 1;
}
