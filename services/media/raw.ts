import { boxAt, boxesIn, boxOf, uuidBox } from './boxes.js';
import { type ByteSource, hasText, partOf, unlessDamaged } from './byte-source.js';
import type { FileFormat } from './formats.js';
import { exifOfJpeg, type JpegHeaders, readJpegHeaders } from './jpeg.js';
import { type Directory, openTiff, readDirectory, TAG } from './tiff.js';

/** A camera RAW file. It is shown through a preview that the camera put in it. */
export interface RawFile {
  contentType: string;
  /** The largest JPEG in it. */
  preview?: JpegHeaders & { bytes: ByteSource };
  /** As in EXIF, from 1 to 8. */
  orientation: number;
  /** Its own tags, and those of the exposure and the position where they lie apart. */
  tags?: Directory;
  exposureTags?: Directory;
  gpsTags?: Directory;
}

type Contents = Omit<RawFile, 'preview' | 'orientation'> & { candidates: (ByteSource | undefined)[] };

const MAX_DIRECTORIES = 24;
const SENSOR_PHOTOMETRICS = [32803, 34892];
const SENSOR_COMPRESSIONS = [32767, 32769, 32770, 34713, 65535];
const PANASONIC_PREVIEWS = [0x2e, 0x127];
const CANON_TAGS = '85c0b687820f11e08111f4ce462b6a48';
const CANON_PREVIEW = 'eaf42b5e1c984b88b9fbb7dc406e4d16';

async function directoriesOf(first: Directory): Promise<Directory[]> {
  const all = [first];
  for (const directory of all) {
    for (const offset of [...(await directory.numbers(TAG.subDirectories)), undefined]) {
      if (all.length === MAX_DIRECTORIES) return all;
      const found = await unlessDamaged(() =>
        offset === undefined ? directory.next() : directory.at(offset),
      );
      if (found) all.push(found);
    }
  }
  return all;
}

async function pointedAt(
  tags: Directory,
  offsetTag: number,
  lengthTag: number,
): Promise<ByteSource | undefined> {
  const offsets = await tags.numbers(offsetTag);
  if (offsets.length !== 1) return undefined;
  return partOf(tags.source, offsets[0] ?? 0, await tags.number(lengthTag));
}

/** Olympus keeps the preview among the camera settings of its maker note, which has had three layouts. */
async function olympusPreview(tags: Directory): Promise<ByteSource | undefined> {
  const place = (await tags.at(await tags.number(TAG.exif)))?.place(TAG.makerNote);
  if (!place) return undefined;
  const note = partOf(tags.source, place.start);
  const label = await note.read(0, 16);
  const directory = hasText(label, 0, 'OLYMP\0')
    ? await tags.at(place.start + 8)
    : await readDirectory(note, hasText(label, 0, 'OM SYSTEM') ? 16 : 12, tags.littleEndian);
  const settings = directory?.place(0x2020);
  if (!directory || !settings) return undefined;
  const found = await directory.at(settings.length > 4 ? settings.start : await directory.number(0x2020));
  return found && pointedAt(found, 0x101, 0x102);
}

async function tiffContents(file: ByteSource, format: FileFormat): Promise<Contents | undefined> {
  const tags = await openTiff(file);
  const candidates: Contents['candidates'] = [];
  let sensorData = false;
  for (const directory of await directoriesOf(tags)) {
    const sensor =
      SENSOR_PHOTOMETRICS.includes((await directory.number(TAG.photometric)) ?? 0) ||
      SENSOR_COMPRESSIONS.includes((await directory.number(TAG.compression)) ?? 0);
    sensorData ||= sensor;
    candidates.push(await pointedAt(directory, TAG.jpegOffset, TAG.jpegLength));
    if (!sensor) candidates.push(await pointedAt(directory, TAG.stripOffsets, TAG.stripLengths));
  }
  const as = (name: string): Contents => ({ contentType: `image/x-${name}`, tags, candidates });
  if (format === 'orf') {
    candidates.push(await unlessDamaged(() => olympusPreview(tags)));
    return as('olympus-orf');
  }
  if (format === 'rw2') {
    const places = PANASONIC_PREVIEWS.flatMap((tag) => tags.place(tag) ?? []);
    candidates.push(...places.map(({ start, length }) => partOf(file, start, length)));
    return as('panasonic-rw2');
  }
  if (tags.has(TAG.dngVersion)) return as('adobe-dng');
  if (hasText(await file.read(8, 3), 0, 'CR\x02')) return as('canon-cr2');
  if (!sensorData) return undefined;
  const make = String(await tags.bytes(TAG.make));
  return as(/^nikon/i.test(make) ? 'nikon-nef' : /^sony/i.test(make) ? 'sony-arw' : 'dcraw');
}

async function cr3Contents(file: ByteSource): Promise<Contents> {
  const top = await boxesIn(file, 'mdat');
  const movie = await boxesIn(boxOf(top, 'moov'));
  const canon = await boxesIn(await uuidBox(movie, CANON_TAGS));
  const tagsIn = async (type: string): Promise<Directory | undefined> => {
    const box = boxOf(canon, type);
    return box && unlessDamaged(() => openTiff(box));
  };
  // The first track's one sample is a JPEG of the full size.
  const full = await unlessDamaged(async () => {
    const table = await boxesIn(await boxAt(boxOf(movie, 'trak'), 'mdia/minf/stbl'));
    const sizes = await boxOf(table, 'stsz')?.read(4, 12);
    const offset = await boxOf(table, 'co64')?.read(8, 8);
    if (!sizes || !offset) return undefined;
    return partOf(file, Number(offset.readBigUInt64BE(0)), sizes.readUInt32BE(0) || sizes.readUInt32BE(8));
  });
  const previews = await uuidBox(top, CANON_PREVIEW);
  const smaller = [previews && (await boxAt(partOf(previews, 8), 'PRVW')), boxOf(canon, 'THMB')];
  return {
    contentType: 'image/x-canon-cr3',
    tags: await tagsIn('CMT1'),
    exposureTags: await tagsIn('CMT2'),
    gpsTags: await tagsIn('CMT4'),
    candidates: [full, ...smaller.map((box) => box && partOf(box, 16))],
  };
}

async function contentsOf(file: ByteSource, format: FileFormat): Promise<Contents | undefined> {
  if (format === 'cr3') return cr3Contents(file);
  if (format === 'tiff' || format === 'orf' || format === 'rw2') return tiffContents(file, format);
  if (format !== 'raf') return undefined;
  const place = await file.read(84, 8);
  const preview = partOf(file, place.readUInt32BE(0), place.readUInt32BE(4));
  return { contentType: 'image/x-fuji-raf', candidates: [preview] };
}

/** Undefined for a file that is not RAW. */
export async function readRaw(file: ByteSource, format: FileFormat): Promise<RawFile | undefined> {
  const contents = await contentsOf(file, format);
  if (!contents) return undefined;
  const { candidates, ...raw } = contents;
  let preview: RawFile['preview'];
  for (const bytes of candidates) {
    const jpeg = bytes && (await unlessDamaged(() => readJpegHeaders(bytes)));
    if (!bytes || !jpeg?.viewable) continue;
    if (!preview || jpeg.width * jpeg.height > preview.width * preview.height) preview = { ...jpeg, bytes };
  }
  const orientation = await unlessDamaged(async () => {
    const exif = !raw.tags?.has(TAG.orientation) && preview && (await exifOfJpeg(preview));
    return (exif ? await openTiff(exif) : raw.tags)?.number(TAG.orientation);
  });
  return { ...raw, preview, orientation: orientation ?? 1 };
}
