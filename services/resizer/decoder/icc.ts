type Row = [number, number, number];
export type Matrix = [Row, Row, Row];
/** From a stored value to linear light, both from 0 to 1. */
export type Curve = (value: number) => number;

/** An RGB colour space: a curve for each channel, and the matrix from its linear light to that of sRGB. */
export interface ColourSpace {
  curves: [Curve, Curve, Curve];
  matrix: Matrix;
}

/** From the XYZ in which profiles state their primaries, whose white is D50, to linear sRGB. */
const XYZ_TO_SRGB: Matrix = [
  [3.13392, -1.61723, -0.49073],
  [-0.97842, 1.91584, 0.0334],
  [0.07204, -0.22903, 1.40572],
];
const TAG_TABLE_AT = 128;

const fixedAt = (bytes: Buffer, at: number): number => bytes.readInt32BE(at) / 65_536;

function tagsOf(icc: Buffer): Map<string, Buffer> {
  const tags = new Map<string, Buffer>();
  for (let index = 0; index < Math.min(200, icc.readUInt32BE(TAG_TABLE_AT)); index += 1) {
    const at = TAG_TABLE_AT + 4 + 12 * index;
    const start = icc.readUInt32BE(at + 4);
    tags.set(icc.toString('latin1', at, at + 4), icc.subarray(start, start + icc.readUInt32BE(at + 8)));
  }
  return tags;
}

/** No points mean a straight line, and a single one is an exponent. */
function sampledCurve(tag: Buffer): Curve {
  const count = tag.readUInt32BE(8);
  if (12 + 2 * count > tag.length) throw new RangeError('The curve is cut short');
  const point = (index: number): number => tag.readUInt16BE(12 + 2 * Math.min(index, count - 1));
  if (count < 2) return (value) => value ** (count === 0 ? 1 : point(0) / 256);
  return (value) => {
    const position = value * (count - 1);
    const below = Math.floor(position);
    return (point(below) + (point(below + 1) - point(below)) * (position - below)) / 65_535;
  };
}

/** Of the five formulas that the ICC defines, the two that cameras and editors use. */
function formulaCurve(tag: Buffer): Curve | undefined {
  const parameter = (index: number): number => fixedAt(tag, 12 + 4 * index);
  const [kind, exponent] = [tag.readUInt16BE(8), parameter(0)];
  if (kind === 0) return (value) => value ** exponent;
  if (kind !== 3) return undefined;
  const [scale, offset, slope, knee] = [parameter(1), parameter(2), parameter(3), parameter(4)];
  return (value) => (value >= knee ? (scale * value + offset) ** exponent : slope * value);
}

function curveOf(tag: Buffer | undefined): Curve | undefined {
  const type = tag?.toString('latin1', 0, 4);
  if (tag && type === 'curv') return sampledCurve(tag);
  return tag && type === 'para' ? formulaCurve(tag) : undefined;
}

/** Undefined for a profile that is more than curves and primaries. Throws a RangeError for a damaged one. */
export function readColourSpace(icc: Buffer): ColourSpace | undefined {
  const tags = tagsOf(icc);
  if (icc.toString('latin1', 16, 24) !== 'RGB XYZ ' || tags.has('A2B0') || tags.has('D2B0')) return undefined;
  const [red, green, blue] = ['rTRC', 'gTRC', 'bTRC'].map((name) => curveOf(tags.get(name)));
  const primaries = ['rXYZ', 'gXYZ', 'bXYZ'].flatMap((name) => tags.get(name) ?? []);
  if (!red || !green || !blue || primaries.length < 3) return undefined;
  // A black that is not black needs the compensation that libvips makes.
  if ([red, green, blue].some((curve) => curve(0) !== 0)) return undefined;
  const matrix = XYZ_TO_SRGB.map((row) =>
    primaries.map((xyz) => row.reduce((sum, factor, axis) => sum + factor * fixedAt(xyz, 8 + 4 * axis), 0)),
  ) as Matrix;
  return { curves: [red, green, blue], matrix };
}
