import { parseDate } from '../dates.js';
import type { Notes } from '../facts.js';
import { degreesOf, positionAt } from '../position.js';
import { unescaped } from './codecs.js';

// Camcorders write the date into the video itself, in packs of five bytes: a number and four bytes of
// data, mostly decimal digits. DV tapes began this, and AVCHD kept it.

const AVCHD_LABEL = Buffer.concat([
  Buffer.from('17ee8c60f84d11d98cd60800200c9a66', 'hex'),
  Buffer.from('MDPM'),
]);
const AVCHD = {
  date: 0x18,
  time: 0x19,
  north: 0xb1,
  latitude: 0xb2,
  east: 0xb5,
  longitude: 0xb6,
  maker: 0xe0,
};
const MAKERS = new Map([
  [0x0103, 'Panasonic'],
  [0x0108, 'Sony'],
  [0x1011, 'Canon'],
  [0x1104, 'JVC'],
]);
const DV_FRAME_START = Buffer.of(0x1f, 0x07, 0x00);
const DV = { control: 0x61, date: 0x62, time: 0x63 };
const DV_BLOCK_BYTES = 80;

const digits = (byte = 0xff, mask = 0xff): string => (byte & mask).toString(16).padStart(2, '0');

function packsIn(bytes: Buffer, count: number): [number, Buffer][] {
  const length = Math.min(count, Math.floor(bytes.length / 5));
  return Array.from({ length }, (_, n) => [bytes.readUInt8(n * 5), bytes.subarray(n * 5 + 1, n * 5 + 5)]);
}

/** The offset is left out: it is often the factory's, and does not say whether summer time is in it. */
export function notesOfAvchd(stream: Buffer): Notes {
  const at = stream.indexOf(AVCHD_LABEL);
  if (at < 0) return {};
  const data = unescaped(stream.subarray(at + AVCHD_LABEL.length));
  const packs = new Map(packsIn(data.subarray(1), data[0] ?? 0));
  const [, century, year, month] = [...(packs.get(AVCHD.date) ?? [])].map((byte) => digits(byte));
  const [day, ...time] = [...(packs.get(AVCHD.time) ?? [])].map((byte) => digits(byte));
  const angle = (first: number, direction: number): number =>
    degreesOf(
      [0, 1, 2]
        .map((n) => packs.get(first + n))
        .map((pack) => (pack ? pack.readUInt16BE(0) / pack.readUInt16BE(2) : NaN)),
      packs.get(direction)?.toString('latin1'),
    );
  return {
    taken: parseDate(`${century}${year}:${month}:${day} ${time.join(':')}`),
    position: positionAt(angle(AVCHD.latitude, AVCHD.north), angle(AVCHD.longitude, AVCHD.east)),
    make: MAKERS.get(packs.get(AVCHD.maker)?.readUInt16BE(0) ?? 0),
  };
}

/** The shape of the picture and the date on the tape, from the first DV frame in these bytes. */
export function readDvFrame(bytes: Buffer): { aspect: number; notes: Notes } | undefined {
  const start = bytes.indexOf(DV_FRAME_START);
  // A frame's fourth to sixth blocks describe the video. The top bits of a block's first byte give its kind.
  const blocks = [3, 4, 5].map((n) => bytes.subarray(start + n * DV_BLOCK_BYTES));
  if (start < 0 || blocks.some((block) => (block[0] ?? 0) >> 5 !== 2)) return undefined;
  const packs = new Map(blocks.flatMap((block) => packsIn(block.subarray(3), 15)));
  const [, day, month, year] = packs.get(DV.date) ?? [];
  const [, second, minute, hour] = packs.get(DV.time) ?? [];
  const date = `${digits(year) < '80' ? 20 : 19}${digits(year)}:${digits(month, 0x1f)}:${digits(day, 0x3f)}`;
  const display = (packs.get(DV.control)?.[1] ?? 0) & 7;
  const consumerTape = ((bytes[start + 4] ?? 0) & 7) === 0;
  return {
    aspect: display === 2 || (display === 7 && consumerTape) ? 16 / 9 : 4 / 3,
    notes: {
      taken: parseDate(`${date} ${digits(hour, 0x3f)}:${digits(minute, 0x7f)}:${digits(second, 0x7f)}`),
    },
  };
}
