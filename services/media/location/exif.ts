import { hasText } from '../byte-source.js';
import { TAG } from '../tiff.js';
import { ensure, latin1, padded } from './plan.js';

// EXIF is written anew from the tags listed here. So the GPS directory, maker notes, the thumbnail, captions
// and bytes that nothing points at are all gone.

const span = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, index) => first + index);

const INTEROPERABILITY = 0xa005;

/** Orientation, resolution and colour, then the maker, the model and the date. */
const IMAGE_TAGS = [
  ...[TAG.orientation, 0x11a, 0x11b, 0x128, 0x13e, 0x13f, 0x211, 0x213, 0x214],
  ...[TAG.make, TAG.model, TAG.modifyDate, TAG.dateTimeOriginal, TAG.exif],
];
const EXPOSURE_TAGS = [
  ...[TAG.dateTimeOriginal, TAG.dateTimeDigitized, ...span(0x9010, 0x9012), ...span(0x9290, 0x9292)],
  // Exposure, flash and focal length.
  ...[TAG.exposureTime, TAG.fNumber, 0x8822, TAG.iso, ...span(0x8830, 0x8833), ...span(0x9201, 0x920a)],
  // Versions, colour space, gamma and size.
  ...[0x9000, 0x9101, ...span(0xa000, 0xa003), 0xa500, INTEROPERABILITY],
  // The sensor, the camera's modes and the lens.
  ...[...span(0xa20e, 0xa210), 0xa217, 0xa300, 0xa301, ...span(0xa401, 0xa40a), ...span(0xa432, 0xa434)],
];
/** By the tag that points at each directory. The interoperability index tells Adobe RGB from sRGB. */
const KEPT_BELOW = new Map([
  [TAG.exif, EXPOSURE_TAGS],
  [INTEROPERABILITY, [1, 2]],
  [TAG.gps, []],
]);

const TYPE_BYTES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4];
const [TEXT, LONG] = [2, 4];
const MAX_VALUE_BYTES = 128;
const MAX_TAGS = 1000;

interface Entry {
  tag: number;
  type: number;
  /** Where its value lies. */
  start: number;
  end: number;
  below?: Entry[];
}

function rewrite(tiff: Buffer): Buffer {
  const littleEndian = tiff[0] === 0x49;
  const read = (at: number, length: number): number =>
    littleEndian ? tiff.readUIntLE(at, length) : tiff.readUIntBE(at, length);
  const number = (length: number, value: number): Buffer => {
    const bytes = Buffer.alloc(length);
    bytes.writeUIntBE(value, 0, length);
    return littleEndian ? bytes.reverse() : bytes;
  };
  const all: Entry[] = [];
  const followed = new Set<number>();

  function readEntries(offset: number): Entry[] {
    const entries: Entry[] = [];
    const count = offset + 2 <= tiff.length ? Math.min(read(offset, 2), MAX_TAGS) : 0;
    for (let at = offset + 2; entries.length < count && at + 12 <= tiff.length; at += 12) {
      const [tag, type] = [read(at, 2), read(at + 2, 2)];
      const length = (TYPE_BYTES[type] ?? 0) * read(at + 4, 4);
      const start = length <= 4 ? at + 8 : read(at + 8, 4);
      const points = KEPT_BELOW.has(tag) && !followed.has(tag);
      if (points) followed.add(tag);
      entries.push({
        tag,
        type,
        start,
        end: start + length,
        below: points ? readEntries(read(at + 8, 4)) : undefined,
      });
    }
    all.push(...entries);
    return entries;
  }

  /** A damaged offset can make a harmless tag point at the position. Writers do let equal values share bytes. */
  function isSound({ tag, start, end }: Entry): boolean {
    if (KEPT_BELOW.has(tag) || start === end || end - start > MAX_VALUE_BYTES || end > tiff.length)
      return false;
    const isDropped = (other: Entry): boolean =>
      other.tag !== tag && !IMAGE_TAGS.includes(other.tag) && !EXPOSURE_TAGS.includes(other.tag);
    const overlaps = (other: Entry): boolean =>
      other.start < end && start < other.end && other.end <= tiff.length;
    // A value inside its own entry has no offset to be wrong.
    return end - start <= 4 || !all.some((other) => overlaps(other) && isDropped(other));
  }

  function valueOf({ type, start, end }: Entry): Buffer {
    const value = tiff.subarray(start, end);
    // Older text may remain after the end of the present one.
    return type === TEXT && value.includes(0) ? value.subarray(0, value.indexOf(0) + 1) : value;
  }

  function write(found: Entry[], tags: readonly number[], at: number): Buffer {
    const entries = found.filter(
      (entry) => tags.includes(entry.tag) && (entry.below?.length ?? isSound(entry)),
    );
    const table = [number(2, entries.length)];
    const values: Buffer[] = [];
    let free = at + 2 + 12 * entries.length + 4;
    for (const entry of entries) {
      const { tag, type, below } = entry;
      const value = below ? write(below, KEPT_BELOW.get(tag) ?? [], free) : valueOf(entry);
      const count = below ? 1 : value.length / (TYPE_BYTES[type] ?? 1);
      table.push(number(2, tag), number(2, below ? LONG : type), number(4, count));
      table.push(value.length <= 4 ? padded(value, 4) : number(4, free));
      if (value.length <= 4) continue;
      // Values start at even offsets, where the original's did too.
      const length = value.length + (entry.start % 2 === 0 && entry.end < tiff.length ? value.length % 2 : 0);
      values.push(padded(value, length));
      free += length;
    }
    return Buffer.concat([...table, number(4, 0), ...values]);
  }

  return Buffer.concat([tiff.subarray(0, 4), number(4, 8), write(readEntries(read(4, 4)), IMAGE_TAGS, 8)]);
}

/** The date, orientation, colour and camera settings of an EXIF block. Empty where it is no such block. */
export function cleanExif(block: Buffer): Buffer {
  // Some writers keep JPEG's label in containers that need none.
  const labelled = hasText(block, 0, 'Exif\0');
  const tiff = block.subarray(labelled ? 6 : 0);
  if (tiff.length < 14 || !(hasText(tiff, 0, 'II*\0') || hasText(tiff, 0, 'MM\0*'))) return Buffer.alloc(0);
  const cleaned = rewrite(tiff);
  ensure(cleaned.length <= 64 * 1024, 'each tag once');
  return Buffer.concat([latin1(labelled ? 'Exif\0\0' : ''), cleaned]);
}
