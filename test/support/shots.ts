import { createHash } from 'node:crypto';
import sharp from 'sharp';

const SIDE = 32;

/** The pixels of shot number `shot`: noise that no other shot has. */
function pixelsOf(shot) {
  const pixels = createHash('shake256', { outputLength: SIDE * SIDE * 3 })
    .update(String(shot))
    .digest();
  return sharp(pixels, { raw: { width: SIDE, height: SIDE, channels: 3 } });
}

/** Shots are an hour apart, so a clock that is corrected by an hour gives each its neighbour's time. */
export const timeOfShot = (shot) =>
  new Date(Date.UTC(2020, 5, 1) + shot * 3_600_000).toISOString().slice(0, 19);

/**
 * One file of a shot. Another `tag` or `takenAt` is the same picture retagged, and another `quality` is an
 * export or an edit. With an empty `takenAt` it has no date and no camera.
 */
export function shotFile(shot, { takenAt = timeOfShot(shot), tag = '', quality = 80, format = 'jpeg' } = {}) {
  const date = takenAt.replaceAll('-', ':').replace('T', ' ');
  const exif = {
    IFD0: { ...(tag && { Software: tag }), ...(date && { Model: 'Camera' }) },
    IFD2: { ...(date && { DateTimeOriginal: date }) },
  };
  const picture = tag || date ? pixelsOf(shot).withExif(exif) : pixelsOf(shot);
  // A PNG has no quality, so the number changes its pixels instead.
  return (format === 'png' ? picture.linear(quality / 80).png() : picture.jpeg({ quality })).toBuffer();
}

/** `{ key: bytes }` from `{ key: shot }`. */
export async function shotFiles(shots, options) {
  const files = Object.entries(shots).map(async ([key, shot]) => [key, await shotFile(shot, options)]);
  return Object.fromEntries(await Promise.all(files));
}
