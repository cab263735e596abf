import { type ByteSource, unlessDamaged } from '../../../media/byte-source.js';
import type { Facts } from '../facts.js';
import { notesOfAvchd } from './camcorder.js';
import { sizeOfStream } from './codecs.js';

// MPEG's transport streams (MTS, M2TS, TOD) and program streams (MPG, MOD, VOB) have no header. The size
// is in the video itself, and the length is the time between the first frame and the last.

/** A part of the video, with the time at which the frame that starts in it is shown. */
interface Piece {
  data: Buffer;
  time?: number;
}

const START_CODE = Buffer.of(0, 0, 1);
const PICTURE_START = '\0\0\x01\0';
const SYNC = 0x47;
const PACKET_BYTES = 188;
/** How much is read at each end: the first is enough for most files, the second for a large frame. */
const WINDOWS = [64 * 1024, 1024 * 1024];
const TICKS_PER_SECOND = 90_000;
/** The clock has 33 bits, and starts again about once a day. */
const CLOCK_TICKS = 2 ** 33;
/** Outside these, the clock was reset within the file, as where recordings were joined. */
const BYTES_PER_SECOND = { least: 2_000, most: 20_000_000 };

const isVideoPacket = (bytes: Buffer, at: number): boolean =>
  at + 9 <= bytes.length && bytes.readUInt32BE(at) >>> 4 === 0x1e;

function timeAt(bytes: Buffer, at: number): number | undefined {
  if (at + 5 > bytes.length) return undefined;
  const high = (bytes.readUInt8(at) >> 1) & 7;
  return high * 2 ** 30 + (bytes.readUInt16BE(at + 1) >> 1) * 2 ** 15 + (bytes.readUInt16BE(at + 3) >> 1);
}

/** Takes the header off a packet of the video. MPEG-1 has an older form of it. */
function pieceOf(packet: Buffer): Piece {
  if (packet.readUInt8(6) >> 6 === 2) {
    const time = packet.readUInt8(7) & 0x80 ? timeAt(packet, 9) : undefined;
    return { data: packet.subarray(9 + packet.readUInt8(8)), time };
  }
  let at = 6;
  while (packet[at] === 0xff) at += 1;
  if ((packet[at] ?? 0) >> 6 === 1) at += 2;
  const times = ((packet[at] ?? 0) >> 4) - 1;
  return times > 0
    ? { data: packet.subarray(at + 5 * times), time: timeAt(packet, at) }
    : { data: packet.subarray(at + 1) };
}

function piecesOfProgram(bytes: Buffer): Piece[] {
  const pieces: Piece[] = [];
  for (let at = bytes.indexOf(START_CODE); at >= 0 && at + 9 <= bytes.length;) {
    // Codes up to that of a pack's header are not followed by a length.
    const length = bytes.readUInt8(at + 3) > 0xba ? 6 + bytes.readUInt16BE(at + 4) : 3;
    if (isVideoPacket(bytes, at) && length >= 9) pieces.push(pieceOf(bytes.subarray(at, at + length)));
    at = bytes.indexOf(START_CODE, at + length);
  }
  return pieces;
}

function piecesOfTransport(bytes: Buffer, stride: number): Piece[] {
  const pieces: Piece[] = [];
  const isSynced = (at: number): boolean => [0, 1, 2, 3].every((n) => bytes[at + n * stride] === SYNC);
  let at = 0;
  while (at < stride && !isSynced(at)) at += 1;
  let videoId: number | undefined;
  for (; at + PACKET_BYTES <= bytes.length && bytes[at] === SYNC; at += stride) {
    const header = bytes.readUInt32BE(at);
    const id = (header >> 8) & 0x1fff;
    const adaptationBytes = header & 0x20 ? 1 + bytes.readUInt8(at + 4) : 0;
    const payload = bytes.subarray(at + 4 + adaptationBytes, at + PACKET_BYTES);
    const starts = (header & 0x400000) !== 0 && isVideoPacket(payload, 0);
    if (starts) videoId ??= id;
    if (id === videoId) pieces.push(starts ? pieceOf(payload) : { data: payload });
  }
  return pieces;
}

const isTimed = ({ time }: Piece): boolean => time !== undefined;

function secondsBetween(first: Piece[], last: Piece[], fileBytes: number): number {
  // Frames are stored out of order, so one may be shown a little before the first that is stored.
  const origin = (first.find(isTimed)?.time ?? NaN) - TICKS_PER_SECOND;
  const timesOf = (pieces: Piece[]): number[] =>
    pieces.flatMap(({ time }) => (time === undefined ? [] : (time - origin + CLOCK_TICKS) % CLOCK_TICKS));
  const ending = timesOf(last);
  const inOrder = ending.toSorted((a, b) => a - b);
  const gaps = inOrder.slice(1).map((time, n) => time - (inOrder[n] ?? 0));
  const frame = Math.min(TICKS_PER_SECOND / 25, ...gaps.filter((gap) => gap > 0).slice(0, 100));
  // MPEG-1 and -2 need not give every frame a time, so those after the last time are counted.
  const rest = Buffer.concat(last.slice(last.findLastIndex(isTimed)).map(({ data }) => data));
  const frames = rest.toString('latin1').split(PICTURE_START).length - 1;
  const end = Math.max((inOrder.at(-1) ?? 0) + frame, (ending.at(-1) ?? 0) + frames * frame);
  const seconds = (end - Math.min(...timesOf(first).slice(0, 100))) / TICKS_PER_SECOND;
  const rate = fileBytes / seconds;
  return rate < BYTES_PER_SECOND.most && (rate > BYTES_PER_SECOND.least || seconds < 3600) ? seconds : 0;
}

/** Where the video cannot be made out, it is still listed, with no size or length. */
export async function readMpeg(file: ByteSource, format: 'mpegts' | 'mpeg'): Promise<Facts> {
  const start = await file.read(0, 2 * PACKET_BYTES + 1);
  // A camcorder puts four more bytes before each packet.
  const stride = [0, 1, 2].every((n) => start[n * PACKET_BYTES] === SYNC) ? PACKET_BYTES : PACKET_BYTES + 4;
  const piecesAt = async (at: number, length: number): Promise<Piece[]> => {
    const bytes = await file.read(Math.max(0, at), length);
    return format === 'mpeg' ? piecesOfProgram(bytes) : piecesOfTransport(bytes, stride);
  };
  const facts: Facts = {
    contentType: format === 'mpeg' ? 'video/mpeg' : 'video/mp2t',
    width: 0,
    height: 0,
    notes: [],
  };
  let first: Piece[] = [];
  for (const length of WINDOWS) {
    first = await piecesAt(0, length);
    const stream = Buffer.concat(first.map(({ data }) => data));
    Object.assign(facts, await unlessDamaged(() => sizeOfStream(stream)), { notes: [notesOfAvchd(stream)] });
    if (facts.width > 0) break;
  }
  for (const length of WINDOWS) {
    const last = await piecesAt(file.size - length, length);
    if (last.some(isTimed)) return { ...facts, durationSeconds: secondsBetween(first, last, file.size) };
  }
  return facts;
}
