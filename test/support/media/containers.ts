import { crc32 } from 'node:zlib';

// Writers for the containers that no library here can write. They follow the formats, not the product's readers.

export const latin1 = (text) => Buffer.from(text, 'latin1');
export const join = (...parts) =>
  Buffer.concat(parts.flat().map((part) => (typeof part === 'string' ? latin1(part) : part)));

/** Big-endian numbers of `length` bytes each. */
export function be(length, ...values) {
  return join(
    values.map((value) =>
      Buffer.from(
        BigInt.asUintN(length * 8, BigInt(value))
          .toString(16)
          .padStart(length * 2, '0'),
        'hex',
      ),
    ),
  );
}
export const le = (length, ...values) => join(values.map((value) => be(length, value).reverse()));

export function box(type, ...parts) {
  const content = join(...parts);
  return join(be(4, content.length + 8), type, content);
}
export const fullBox = (type, ...parts) => box(type, be(4, 0), ...parts);

/**
 * A directory of tags, and what it points at, for the offset `at`. A value is a number, text, bytes,
 * `{ fractions }` (pairs of numbers), `{ bytesAt }` (the offset of those bytes) or `{ tags }` (the offset of that directory).
 */
export function directory(tags, at, { int = le, next } = {}) {
  const entries = Object.entries(tags).sort(([a], [b]) => a - b);
  const dataAt = at + 6 + 12 * entries.length;
  let data = Buffer.alloc(0);
  const place = (bytesFor) => {
    const offset = dataAt + data.length;
    const bytes = bytesFor(offset);
    data = join(data, bytes, Buffer.alloc(bytes.length % 2));
    return { offset, length: bytes.length };
  };
  const rows = entries.map(([tag, value]) => {
    const row = (type, count, field) =>
      join(int(2, tag, type), int(4, count), field, Buffer.alloc(4 - field.length));
    if (typeof value === 'number')
      return value < 0x10000 ? row(3, 1, int(2, value)) : row(4, 1, int(4, value));
    if (value.fractions)
      return row(5, value.fractions.length, int(4, place(() => int(4, ...value.fractions.flat())).offset));
    if (value.bytesAt) return row(4, 1, int(4, place(() => value.bytesAt).offset));
    if (value.tags)
      return row(4, 1, int(4, place((offset) => directory(value.tags, offset, { int })).offset));
    const type = typeof value === 'string' ? 2 : 7;
    const bytes = type === 2 ? Buffer.from(`${value}\0`) : value;
    if (bytes.length <= 4) return row(type, bytes.length, bytes);
    const { offset, length } = place(() => bytes);
    return row(type, length, int(4, offset));
  });
  const nextAt = next ? place((offset) => directory(next, offset, { int })).offset : 0;
  return join(int(2, entries.length), rows, int(4, nextAt), data);
}

export function tiff(tags, { magic = 'II*\0', afterHeader = '', next } = {}) {
  const int = magic.startsWith('II') ? le : be;
  const at = 8 + afterHeader.length;
  return join(magic, int(4, at), afterHeader, directory(tags, at, { int, next }));
}

export const DATE = '2021:03:04 05:06:07';
export const dated = (date = DATE, more = {}) => ({ 0x8769: { tags: { 0x9003: date, ...more } } });

/** A JPEG with more segments after its first two bytes, each as `[n, ...content]` for APPn. */
export function withSegments(jpeg, ...segments) {
  const written = segments.map(([n, ...parts]) =>
    join(be(1, 0xff, 0xe0 + n), be(2, join(...parts).length + 2), ...parts),
  );
  return join(jpeg.subarray(0, 2), written, jpeg.subarray(2));
}

export const exifSegment = (tags, options) => [1, 'Exif\0\0', tiff(tags, options)];
export const xmpSegment = (xml) => [1, 'http://ns.adobe.com/xap/1.0/\0', Buffer.from(xml)];

export function iptcSegment(...fields) {
  const records = join(
    fields.map(([field, bytes]) => join(be(1, 0x1c, 2, field), be(2, bytes.length), bytes)),
  );
  return [13, 'Photoshop 3.0\0', '8BIM', be(2, 0x404, 0), be(4, records.length), records];
}

/** An XMP property that is a list of this kind: Alt, Bag or Seq. */
export const list = (name, kind, ...items) =>
  `<${name}><rdf:${kind}>${items.map((item) => `<rdf:li>${item}</rdf:li>`).join('')}</rdf:${kind}></${name}>`;

export const pngChunk = (type, ...parts) =>
  join(be(4, join(...parts).length), type, ...parts, be(4, crc32(join(type, ...parts))));

/** `more` declares further namespaces, by prefix. */
export function xmp(elements, attributes = '', more = {}) {
  const spaces = {
    dc: 'http://purl.org/dc/elements/1.1/',
    xmp: 'http://ns.adobe.com/xap/1.0/',
    exif: 'http://ns.adobe.com/exif/1.0/',
    photoshop: 'http://ns.adobe.com/photoshop/1.0/',
    ...more,
  };
  const declared = Object.entries(spaces).map(([prefix, name]) => `xmlns:${prefix}="${name}"`);
  return `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Description ${declared.join(' ')} ${attributes}>${elements}</rdf:Description></rdf:RDF></x:xmpmeta>`;
}

/** A HEIC with one image. Its EXIF comes last, after `gap` bytes. `properties` are more boxes, such as irot and colr. */
export function heic({
  width,
  height,
  config = Buffer.alloc(23),
  coded = Buffer.alloc(8),
  properties = [],
  tags = {},
  gap = 0,
}) {
  const exif = join(be(4, 6), 'Exif\0\0', tiff(tags));
  const all = [box('hvcC', config), fullBox('ispe', be(4, width, height)), ...properties];
  const item = (id, type) => box('infe', be(1, 2, 0, 0, 0), be(2, id, 0), type, '\0');
  const start = (dataAt) =>
    join(
      box('ftyp', 'heic', be(4, 0), 'mif1heic'),
      fullBox(
        'meta',
        fullBox('hdlr', be(4, 0), 'pict', Buffer.alloc(13)),
        fullBox('pitm', be(2, 1)),
        fullBox('iinf', be(2, 2), item(1, 'hvc1'), item(2, 'Exif')),
        fullBox('iref', box('cdsc', be(2, 2, 1, 1))),
        box(
          'iprp',
          box('ipco', all),
          fullBox('ipma', be(4, 1), be(2, 1), be(1, all.length, ...all.map((_, n) => 0x81 + n))),
        ),
        fullBox(
          'iloc',
          be(1, 0x44, 0),
          be(2, 2, 1, 0, 1),
          be(4, dataAt, coded.length),
          be(2, 2, 0, 1),
          be(4, dataAt + coded.length + gap, exif.length),
        ),
      ),
    );
  return join(start(start(0).length + 8), box('mdat', coded, Buffer.alloc(gap), exif));
}

/** The headers of a movie, with no frames. Its index comes last, after `gap` bytes. */
export function movie({
  brand = 'qt  ',
  handler = 'vide',
  sideways = false,
  created = '',
  keys = {},
  userData = [],
  gap = 0,
} = {}) {
  const seconds = created ? Date.parse(created) / 1000 + 2_082_844_800 : 0;
  const matrix = sideways ? [0, 0x10000, 0, -0x10000, 0] : [0x10000, 0, 0, 0, 0x10000];
  const values = Object.values(keys).map((value, n) =>
    box(be(4, n + 1), box('data', be(4, 1, 0), Buffer.from(value))),
  );
  return join(
    box('ftyp', brand, be(4, 0), brand),
    box('mdat', Buffer.alloc(gap)),
    box(
      'moov',
      fullBox('mvhd', be(4, seconds, seconds, 600, 1500), Buffer.alloc(80)),
      box(
        'trak',
        fullBox(
          'tkhd',
          Buffer.alloc(36),
          be(4, ...matrix, 0, 0, 0, 0x40000000, 1920 * 0x10000, 1080 * 0x10000),
        ),
        box('mdia', fullBox('hdlr', be(4, 0), handler, Buffer.alloc(13))),
      ),
      box(
        'meta',
        fullBox('hdlr', be(4, 0), 'mdta', Buffer.alloc(13)),
        fullBox(
          'keys',
          be(4, values.length),
          Object.keys(keys).map((key) => box('mdta', key)),
        ),
        box('ilst', values),
      ),
      box('udta', userData),
    ),
  );
}
