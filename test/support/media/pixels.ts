import { crc32 } from 'node:zlib';
import sharp from 'sharp';
import { be, join, tiff } from './containers.js';

const COLOURS = { red: [220, 30, 30], green: [30, 200, 30], blue: [30, 30, 220], white: [240, 240, 240] };

/** What `cornersOf` gives for `quarters` when they are the right way up, and after a quarter turn clockwise. */
export const UPRIGHT = 'red green blue white';
export const TURNED_CLOCKWISE = 'blue red white green';

/** A picture in which any turn or mirroring shows. */
export function quarters(width = 120, height = 80) {
  const raw = { width: 2, height: 2, channels: 3 };
  return sharp(Buffer.from(Object.values(COLOURS).flat()), { raw }).resize(width, height, {
    fit: 'fill',
    kernel: 'nearest',
  });
}

/** PNGs of `quarters` whose EXIF asks for a quarter turn clockwise, in places that libvips does not look. */
export async function turnedPngs() {
  const png = await quarters().png().toBuffer();
  const exif = tiff({ 0x112: 6 });
  const withChunk = (at, type, content) =>
    join(
      png.subarray(0, at),
      be(4, content.length),
      type,
      content,
      be(4, crc32(join(type, content))),
      png.subarray(at),
    );
  const text = `Raw profile type exif\0\nexif\n${exif.length}\n${exif.toString('hex')}\n`;
  return { 'after the pixels': withChunk(-12, 'eXIf', exif), 'as text': withChunk(33, 'tEXt', text) };
}

export const plain = (background, width = 120, height = 80, channels = 3) =>
  sharp({ create: { width, height, channels, background }, limitInputPixels: false });

/** The stored numbers at a place given in fractions, with no profile or orientation applied. */
export async function colourAt(bytes, across = 0.5, down = 0.5) {
  const { data, info } = await sharp(bytes, { ignoreIcc: true }).raw().toBuffer({ resolveWithObject: true });
  const at = (Math.floor(info.height * down) * info.width + Math.floor(info.width * across)) * info.channels;
  return [...data.subarray(at, at + info.channels)];
}

export const distance = (a, b) => Math.max(...b.map((value, channel) => Math.abs(value - a[channel])));

/** The colours' names in reading order. */
export async function cornersOf(bytes) {
  const names = [];
  for (const [across, down] of [
    [0.2, 0.2],
    [0.8, 0.2],
    [0.2, 0.8],
    [0.8, 0.8],
  ]) {
    const colour = await colourAt(bytes, across, down);
    names.push(Object.keys(COLOURS).find((name) => distance(colour, COLOURS[name]) < 45) ?? colour.join());
  }
  return names.join(' ');
}

export async function sizeOf(bytes) {
  const { width, height } = await sharp(bytes).metadata();
  return `${width}x${height}`;
}

export async function animation(format, width = 600, height = 500) {
  const frames = await Promise.all(
    Object.values(COLOURS).map(([r, g, b]) => plain({ r, g, b }, width, height).png().toBuffer()),
  );
  return sharp(frames, { join: { animated: true } })
    .toFormat(format, { effort: 1, delay: [100, 200, 300, 400] })
    .toBuffer();
}
