import { randomUUID } from 'node:crypto';
import sharp from 'sharp';

/** A plain JPEG whose bytes differ from every other's. `takenAt` is written as 2023-01-31T19:12:43. */
export function jpeg({ width = 64, height = 48, colour = '#4488cc', takenAt = '', caption = '' } = {}) {
  const date = takenAt && { DateTimeOriginal: takenAt.replaceAll('-', ':').replace('T', ' ') };
  return sharp({ create: { width, height, channels: 3, background: colour } })
    .withExif({
      IFD0: { Software: randomUUID(), ...(caption && { ImageDescription: caption }) },
      IFD2: { ...date },
    })
    .jpeg()
    .toBuffer();
}

/** `{ key: bytes }`, with a JPEG for each key. */
export async function jpegs(keys, options = {}) {
  return Object.fromEntries(await Promise.all(keys.map(async (key) => [key, await jpeg(options)])));
}
