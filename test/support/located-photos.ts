import { randomUUID } from 'node:crypto';
import { exifSegment, list, withSegments, xmp, xmpSegment } from './media/containers.js';
import { plain } from './media/pixels.js';

export const POSITIONS = {
  lyon: [45.7578, 4.832],
  annecy: [45.8992, 6.1294],
  kyoto: [35.0116, 135.7681],
  lima: [-12.0464, -77.0428],
};

const degrees = (value) => ({
  fractions: [
    [Math.round(Math.abs(value) * 1e6), 1e6],
    [0, 1],
    [0, 1],
  ],
});

const blank = plain('#4488cc', 96, 64).jpeg().toBuffer();

/** A JPEG as a phone writes it. `takenAt` is as 2023-01-31T19:12:43, and `at` a latitude and a longitude. */
export async function phonePhoto({
  takenAt = '',
  at = undefined,
  people = [],
  keywords = [],
  camera = '',
} = {}) {
  const exposure = { 0x829a: { fractions: [[1, 250]] }, 0x829d: { fractions: [[28, 10]] }, 0x8827: 100 };
  const tags = {
    0x131: randomUUID(),
    ...(camera && { 0x110: camera }),
    0x8769: {
      tags: {
        ...(takenAt && { 0x9003: takenAt.replaceAll('-', ':').replace('T', ' ') }),
        ...(camera && { ...exposure, 0xa434: 'Summicron 35' }),
      },
    },
    ...(at && {
      0x8825: {
        tags: { 1: at[0] < 0 ? 'S' : 'N', 2: degrees(at[0]), 3: at[1] < 0 ? 'W' : 'E', 4: degrees(at[1]) },
      },
    }),
  };
  const words = list('dc:subject', 'Bag', ...keywords) + list('ext:PersonInImage', 'Bag', ...people);
  const names = { ext: 'http://iptc.org/std/Iptc4xmpExt/2008-02-29/' };
  return withSegments(await blank, exifSegment(tags), xmpSegment(xmp(words, '', names)));
}
