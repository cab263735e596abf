// A photo's placeholder: 12 bytes from which a page paints a blur while the tile loads. They hardly compress,
// and a page holds 200, so they are half the size of a ThumbHash. Each half of a byte is one value: the
// brightness of 4 by 4 cells, then the blueness of 2 by 2, then their redness, all in reading order.
// They are stored, and gateway/browser/visitor/placeholders.ts reads them, so the layout cannot change.

export const PLACEHOLDER_BYTES = 12;

/** Upright, in sRGB, one byte a channel: grey or RGB, either with or without alpha. Any size will do. */
export interface Pixels {
  data: Uint8Array;
  width: number;
  height: number;
  channels: number;
}

type Colour = [red: number, green: number, blue: number];

/** Each way, in each cell. More would not change a value of four bits. */
const SAMPLES = 12;

/** The mean colours of `side` by `side` cells. What is transparent counts as white. */
function cellsOf({ data, width, height, channels }: Pixels, side: number): Colour[] {
  const steps = side * SAMPLES;
  const cells = Array.from({ length: side * side }, (): Colour => [0, 0, 0]);
  for (let row = 0; row < steps; row++) {
    for (let column = 0; column < steps; column++) {
      const y = Math.floor(((row + 0.5) * height) / steps);
      const at = (y * width + Math.floor(((column + 0.5) * width) / steps)) * channels;
      const alpha = channels % 2 === 0 ? (data[at + channels - 1] ?? 0) / 255 : 1;
      const cell = cells[Math.floor(row / SAMPLES) * side + Math.floor(column / SAMPLES)];
      cell?.forEach((sum, channel) => {
        const value = data[channels < 3 ? at : at + channel] ?? 0;
        cell[channel] = sum + (value * alpha + 255 * (1 - alpha)) / SAMPLES ** 2;
      });
    }
  }
  return cells;
}

const brightnessOf = ([red, green, blue]: Colour): number => 0.299 * red + 0.587 * green + 0.114 * blue;

/** By its square root, since most of a photo is nearly grey and the eye notes a tint there. */
function tintOf(difference: number): number {
  const steps = Math.sign(difference) * Math.round(Math.sqrt(Math.abs(difference) / 3));
  return 8 + Math.max(-8, Math.min(7, steps));
}

/** Give it the whole picture, not a crop: it is stretched over the tile. */
export function placeholderOf(pixels: Pixels): Buffer {
  const quarters = cellsOf(pixels, 2);
  const values = [
    ...cellsOf(pixels, 4).map((cell) => Math.round(brightnessOf(cell) / 17)),
    ...quarters.map((cell) => tintOf(cell[2] - brightnessOf(cell))),
    ...quarters.map((cell) => tintOf(cell[0] - brightnessOf(cell))),
  ];
  return Buffer.from(values.map((value) => value.toString(16)).join(''), 'hex');
}

// A record says whose placeholder it is: see GetPlaceholdersResponse in the catalog's protos.
const VERSION_AT = 4;
const PLACEHOLDER_AT = 20;
const RECORD_BYTES = PLACEHOLDER_AT + PLACEHOLDER_BYTES;

export function packPlaceholder(photoId: number, contentVersion: string, placeholder: Uint8Array): Buffer {
  const record = Buffer.alloc(RECORD_BYTES);
  record.writeUInt32BE(photoId);
  record.write(contentVersion, VERSION_AT, PLACEHOLDER_AT - VERSION_AT, 'hex');
  record.set(placeholder, PLACEHOLDER_AT);
  return record;
}

/** Looks a photo up in some records, and gives its placeholder in base64url if it is of this very content. */
export function readPlaceholders(
  records: Buffer,
): (id: number, contentVersion: string) => string | undefined {
  const starts = new Map<number, number>();
  for (let at = 0; at < records.length; at += RECORD_BYTES) starts.set(records.readUInt32BE(at), at);
  return (id, contentVersion) => {
    const at = starts.get(id);
    if (at === undefined || records.toString('hex', at + VERSION_AT, at + PLACEHOLDER_AT) !== contentVersion)
      return undefined;
    return records.toString('base64url', at + PLACEHOLDER_AT, at + RECORD_BYTES);
  };
}
