import { type ByteSource, partOf } from './byte-source.js';

// TIFF's directories of tags are also the shape of EXIF, of maker notes and of most RAW files.

export const TAG = {
  width: 0x100,
  height: 0x101,
  bitsPerSample: 0x102,
  compression: 0x103,
  photometric: 0x106,
  description: 0x10e,
  make: 0x10f,
  model: 0x110,
  stripOffsets: 0x111,
  orientation: 0x112,
  samplesPerPixel: 0x115,
  stripLengths: 0x117,
  software: 0x131,
  modifyDate: 0x132,
  subDirectories: 0x14a,
  extraSamples: 0x152,
  jpegOffset: 0x201,
  jpegLength: 0x202,
  xmp: 0x2bc,
  rating: 0x4746,
  exposureTime: 0x829a,
  fNumber: 0x829d,
  iptc: 0x83bb,
  exif: 0x8769,
  colourProfile: 0x8773,
  gps: 0x8825,
  iso: 0x8827,
  recommendedExposureIndex: 0x8832,
  dateTimeOriginal: 0x9003,
  dateTimeDigitized: 0x9004,
  offsetTime: 0x9010,
  offsetTimeOriginal: 0x9011,
  offsetTimeDigitized: 0x9012,
  focalLength: 0x920a,
  makerNote: 0x927c,
  subSecondsOriginal: 0x9291,
  subSecondsDigitized: 0x9292,
  windowsTitle: 0x9c9b,
  windowsComment: 0x9c9c,
  windowsKeywords: 0x9c9e,
  pixelWidth: 0xa002,
  pixelHeight: 0xa003,
  fileSource: 0xa300,
  lensSpecification: 0xa432,
  lensModel: 0xa434,
  dngVersion: 0xc612,
} as const;

/** The bytes that one value takes, by its type's number. */
const TYPE_BYTES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8];
const [RATIONAL, SIGNED_RATIONAL] = [5, 10];
const MAX_TAGS = 1000;
const MAX_VALUE_BYTES = 1024 * 1024;
const MAX_NUMBERS = 16;
/** Values that lie within this many bytes are read in one piece. */
const MAX_SPAN_BYTES = 64 * 1024;

/** The values of some tags, already read. */
export interface TagValues {
  bytes(tag: number): Buffer | undefined;
  /** The first few of a list of whole numbers or fractions. */
  numbers(tag: number): number[];
}

export interface Directory {
  /** What offsets count from. */
  source: ByteSource;
  littleEndian: boolean;
  has(tag: number): boolean;
  /** Where a tag's value lies in `source`. */
  place(tag: number): { start: number; length: number } | undefined;
  bytes(tag: number): Promise<Buffer | undefined>;
  /** The first few of a list of whole numbers or fractions. */
  numbers(tag: number): Promise<number[]>;
  number(tag: number): Promise<number | undefined>;
  /** Reads many short values at once, which costs far less than one by one. */
  values(tags: readonly number[]): Promise<TagValues>;
  /** The directory at an offset, in the same byte order. */
  at(offset: number | undefined): Promise<Directory | undefined>;
  next(): Promise<Directory | undefined>;
}

function unsigned(bytes: Buffer, at: number, length: number, littleEndian: boolean): number {
  if (length === 8) return Number(littleEndian ? bytes.readBigUInt64LE(at) : bytes.readBigUInt64BE(at));
  return littleEndian ? bytes.readUIntLE(at, length) : bytes.readUIntBE(at, length);
}

/** `word` is the length of an offset: 4, or 8 in BigTIFF. */
export async function readDirectory(
  source: ByteSource,
  offset: number,
  littleEndian: boolean,
  word = 4,
): Promise<Directory> {
  const read = (bytes: Buffer, at: number, length: number): number =>
    unsigned(bytes, at, length, littleEndian);
  const countBytes = word === 8 ? 8 : 2;
  const entryBytes = 4 + 2 * word;
  const count = Math.min(MAX_TAGS, read(await source.read(offset, countBytes), 0, countBytes));
  const table = await source.read(offset + countBytes, count * entryBytes + word);
  const entries = new Map<number, number>();
  for (let at = 0; at + entryBytes <= table.length; at += entryBytes) entries.set(read(table, at, 2), at);

  const typeOf = (tag: number): number => read(table, (entries.get(tag) ?? 0) + 2, 2);
  const valueBytes = (tag: number): number => TYPE_BYTES[typeOf(tag)] ?? 0;
  const numberAt = (bytes: Buffer, at: number, type: number): number => {
    if (type !== RATIONAL && type !== SIGNED_RATIONAL) return read(bytes, at, TYPE_BYTES[type] ?? 0);
    const [above, below] = [read(bytes, at, 4), read(bytes, at + 4, 4)];
    return type === RATIONAL ? above / below : (above | 0) / (below | 0);
  };
  const numbersIn = (bytes: Buffer | undefined, tag: number): number[] => {
    const numbers: number[] = [];
    if (!bytes?.length) return numbers;
    const each = valueBytes(tag);
    for (let at = 0; at + each <= bytes.length && numbers.length < MAX_NUMBERS; at += each) {
      numbers.push(numberAt(bytes, at, typeOf(tag)));
    }
    return numbers;
  };
  async function bytesOfEach(tags: readonly number[]): Promise<(Buffer | undefined)[]> {
    const found: (Buffer | undefined)[] = [];
    for (const tag of tags) found.push(await directory.bytes(tag));
    return found;
  }
  const directory: Directory = {
    source,
    littleEndian,
    has: (tag) => entries.has(tag),
    place(tag) {
      const at = entries.get(tag);
      if (at === undefined) return undefined;
      const length = valueBytes(tag) * read(table, at + 4, word);
      const value = at + 4 + word;
      return { start: length <= word ? offset + countBytes + value : read(table, value, word), length };
    },
    bytes(tag) {
      const place = directory.place(tag);
      if (!place) return Promise.resolve(undefined);
      return source.read(place.start, Math.min(place.length, MAX_VALUE_BYTES));
    },
    async numbers(tag) {
      const place = directory.place(tag);
      if (!place?.length) return [];
      return numbersIn(
        await source.read(place.start, Math.min(place.length, MAX_NUMBERS * valueBytes(tag))),
        tag,
      );
    },
    async values(tags) {
      const present = tags.filter((tag) => entries.has(tag));
      const places = present.map((tag) => directory.place(tag) ?? { start: 0, length: 0 });
      const from = places.reduce((least, { start }) => Math.min(least, start), Infinity);
      const to = places.reduce((most, { start, length }) => Math.max(most, start + length), 0);
      const span = from < to && to - from <= MAX_SPAN_BYTES ? await source.read(from, to - from) : undefined;
      const found = span
        ? places.map(({ start, length }) => span.subarray(start - from, start - from + length))
        : await bytesOfEach(present);
      const bytes = (tag: number): Buffer | undefined =>
        entries.has(tag) ? found[present.indexOf(tag)] : undefined;
      return { bytes, numbers: (tag) => numbersIn(bytes(tag), tag) };
    },
    number: async (tag) => (await directory.numbers(tag))[0],
    at: async (start) =>
      start && start + countBytes <= source.size
        ? readDirectory(source, start, littleEndian, word)
        : undefined,
    next: () =>
      directory.at(table.length < count * entryBytes + word ? 0 : read(table, count * entryBytes, word)),
  };
  return directory;
}

/** The first directory of a TIFF file or an EXIF block. */
export async function openTiff(block: ByteSource): Promise<Directory> {
  // Some writers keep JPEG's label in containers that need none.
  const source = (await block.read(0, 4)).toString('latin1') === 'Exif' ? partOf(block, 6) : block;
  const header = await source.read(0, 16);
  const littleEndian = header[0] === 0x49;
  const word = unsigned(header, 2, 2, littleEndian) === 43 ? 8 : 4;
  return readDirectory(source, unsigned(header, word, word, littleEndian), littleEndian, word);
}
