import { type Box, boxOf, fieldsOf } from '../../media/boxes.js';
import { type ByteSource, readAll } from '../../media/byte-source.js';
import { readItems, readPlaces, readTables } from '../../media/heif.js';
import type { Size } from '../../media/orientation.js';

/** A HEIC's main image as a video decoder takes it. Its size is that before `turns`. */
export interface CodedImage extends Size {
  /** Plain HEVC, with one frame for each tile, in reading order. */
  stream: Buffer;
  columns: number;
  rows: number;
  tilePixels: number;
  /** What makes it upright, in order. `irot` is in quarters of a turn, against the clock. */
  turns: { type: 'irot' | 'imir'; value: number }[];
  /** How its brightness and colour are coded, in the code points of ITU-T H.273. Unset: as the stream says. */
  coding?: { matrix: number; fullRange: boolean };
}

const START_CODE = Buffer.from([0, 0, 0, 1]);
/** In an `hvcC` box. */
const AT = { lengthBytes: 21, parameterSets: 22 };
/** Room for the parameter sets, which the file has once and the stream has for every tile. */
const MAX_REPEATED_BYTES = 8 * 1024 * 1024;
/** Properties that change which pixels are shown: a crop, a scaling, and a choice of layer. */
const NOT_APPLIED = ['clap', 'iscl', 'lsel'];

/** A tile's parameter sets and then its picture, each unit after a start code in place of its length. */
function unitsOf(config: Buffer, coded: Buffer): Buffer[] {
  const units: Buffer[] = [];
  const take = (bytes: Buffer, at: number, lengthBytes: number): number => {
    const end = at + lengthBytes + bytes.readUIntBE(at, lengthBytes);
    if (end > bytes.length || end === at + lengthBytes) throw new RangeError('A tile is cut short');
    units.push(START_CODE, bytes.subarray(at + lengthBytes, end));
    return end;
  };
  let at = AT.parameterSets + 1;
  for (let kinds = config.readUInt8(AT.parameterSets); kinds > 0; kinds -= 1) {
    const count = config.readUInt16BE(at + 1);
    at += 3;
    for (let index = 0; index < count; index += 1) at = take(config, at, 2);
  }
  at = 0;
  do at = take(coded, at, (config.readUInt8(AT.lengthBytes) & 3) + 1);
  while (at < coded.length);
  return units;
}

async function sizeOf(properties: Box[]): Promise<Size> {
  const next = fieldsOf((await boxOf(properties, 'ispe')?.read(4, 8)) ?? Buffer.alloc(0));
  return { width: next(4), height: next(4) };
}

async function turnsOf(properties: Box[]): Promise<CodedImage['turns']> {
  const turns: CodedImage['turns'] = [];
  for (const { type, content } of properties) {
    if (type !== 'irot' && type !== 'imir') continue;
    const value = (await content.read(0, 1)).readUInt8() & (type === 'irot' ? 3 : 1);
    if (type === 'imir' || value > 0) turns.push({ type, value });
  }
  return turns;
}

async function codingOf(properties: Box[]): Promise<CodedImage['coding']> {
  for (const { type, content } of properties) {
    const bytes = type === 'colr' ? await content.read(0, 11) : undefined;
    if (bytes?.toString('latin1', 0, 4) !== 'nclx') continue;
    return { matrix: bytes.readUInt16BE(8), fullRange: bytes.readUInt8(10) >= 0x80 };
  }
  return undefined;
}

/**
 * Undefined for anything but what phones write: one picture or a grid of equal tiles, with no crop.
 * Throws a RangeError for a damaged file.
 */
export async function readCodedImage(file: ByteSource): Promise<CodedImage | undefined> {
  const { meta, main, references, properties } = await readTables(file);
  const types = new Map((await readItems(meta)).map(({ item, type }) => [item, type]));
  const places = await readPlaces(file, meta);
  const own = properties.get(main) ?? [];
  const size = await sizeOf(own);
  const grid = types.get(main) === 'grid' ? await places.get(main)?.read(0, 4) : undefined;
  const [rows, columns] = grid ? [grid.readUInt8(2) + 1, grid.readUInt8(3) + 1] : [1, 1];
  const tiles = grid ? references.find(({ type, from }) => type === 'dimg' && from === main)?.to : [main];
  if (tiles?.length !== rows * columns) return undefined;

  const first = properties.get(tiles[0] ?? main) ?? [];
  const { width, height } = await sizeOf(first);
  const covers = (side: number, count: number, whole: number): boolean => Math.ceil(whole / side) === count;
  if (!covers(width, columns, size.width) || !covers(height, rows, size.height)) return undefined;

  const units: Buffer[][] = [];
  let codedBytes = 0;
  for (const tile of tiles) {
    const its = properties.get(tile) ?? [];
    const [config, place, shape] = [boxOf(its, 'hvcC'), places.get(tile), await sizeOf(its)];
    if (types.get(tile) !== 'hvc1' || !config || !place) return undefined;
    if (shape.width !== width || shape.height !== height) return undefined;
    if ([...own, ...its].some(({ type }) => NOT_APPLIED.includes(type))) return undefined;
    if (grid && (await turnsOf(its)).length > 0) return undefined;
    // Tiles may all point at the same bytes, which would make the stream far larger than the file.
    codedBytes += config.size + place.size;
    if (codedBytes > file.size + MAX_REPEATED_BYTES) return undefined;
    units.push(unitsOf(await readAll(config), await readAll(place)));
  }
  return {
    ...size,
    stream: Buffer.concat(units.flat()),
    columns,
    rows,
    tilePixels: width * height,
    turns: await turnsOf(own),
    coding: await codingOf([...own, ...first]),
  };
}
