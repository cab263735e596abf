import type { FilePart } from './plan.js';

// Coded frames can carry messages beside the pixels, and dashboard cameras and drones write their position into
// them. These filters blank all but the messages that a player needs. They never fail: from where a frame makes
// no sense, it becomes zeros.

export type FrameFilter = NonNullable<FilePart['filter']>;

/** A filter holds its whole frame in memory. */
export const MAX_FRAME_BYTES = 64 * 1024 * 1024;

/** SEI messages of timing, recovery, stereo, orientation, HDR, transparency and layers. */
const KEPT_MESSAGES = [0, 1, 6, 45, 47, 129, 137, 144, 147, 148, 165, 176];
const REGISTERED_DATA = 4;
/** The one kind of registered data that stays: HDR10+. Captions are another. */
const HDR10_PLUS = '\xb5\x00\x3c\x00\x01\x04';
const FILLER_MESSAGE = 3;

function holdsOnlyKeptMessages(body: Buffer): boolean {
  // A 3 after two zeros is an escape, and no part of the message.
  const text = body.toString('latin1').replaceAll('\0\0\x03', '\0\0');
  let at = 0;
  const readNumber = (): number => {
    let sum = 0;
    for (; text[at] === '\xff'; at += 1) sum += 255;
    return sum + text.charCodeAt(at++);
  };
  while (at < text.length - 1) {
    const [type, length] = [readNumber(), readNumber()];
    const isHdr = type === REGISTERED_DATA && text.startsWith(HDR10_PLUS, at);
    if (!isHdr && !KEPT_MESSAGES.includes(type)) return false;
    at += length;
  }
  return at === text.length - 1;
}

/** Makes the body of a unit one message of filler, so that it stays valid and as long. */
function fill(body: Buffer): void {
  body.fill(0xff).fill(0x80, Math.max(0, body.length - 1));
  // A length is written as one 255 for each 255 bytes, and a rest. One total in 256 cannot be reached that way.
  const first = (body.length - 3) % 256 === 255 ? 2 : 0;
  if (first) body.set([FILLER_MESSAGE, 0]);
  const room = body.length - 3 - first;
  if (room < 0) return;
  body[first] = FILLER_MESSAGE;
  body[first + 1 + Math.floor(room / 256)] = room % 256;
}

function cleanAvcUnit(unit: Buffer): void {
  const type = (unit[0] ?? 0) & 31;
  // Slices and parameter sets, also those of a second view.
  if ((type >= 1 && type <= 15 && type !== 6 && type !== 12) || (type >= 19 && type <= 21)) return;
  if (type !== 6) unit.fill(0xff, 1).fill(0x80, Math.max(1, unit.length - 1));
  else if (!holdsOnlyKeptMessages(unit.subarray(1))) fill(unit.subarray(1));
}

export function cleanHevcUnit(unit: Buffer): void {
  const type = ((unit[0] ?? 0) >> 1) & 63;
  // Slices, parameter sets and Dolby Vision.
  if (unit.length <= 2 || type <= 21 || (type >= 32 && type <= 37) || type >= 62) return;
  if (type !== 39 && type !== 40) unit.fill(0xff, 2).fill(0x80, unit.length - 1);
  else if (!holdsOnlyKeptMessages(unit.subarray(2))) fill(unit.subarray(2));
}

/** H.264 and HEVC frames are units that each start with their length. */
export function unitFilter(codec: 'avc' | 'hevc', lengthBytes: number): FrameFilter {
  const clean = codec === 'avc' ? cleanAvcUnit : cleanHevcUnit;
  return (frames) => {
    let at = 0;
    while (at + lengthBytes < frames.length) {
      const end = at + lengthBytes + frames.readUIntBE(at, lengthBytes);
      if (end > frames.length || end === at + lengthBytes) break;
      clean(frames.subarray(at + lengthBytes, end));
      at = end;
    }
    frames.fill(0, at);
  };
}

const [AV1_METADATA, AV1_PADDING] = [5, 15];

/** AV1's units stay if they hold pictures, or the metadata of HDR. The others become padding. */
export const av1Filter: FrameFilter = (frames) => {
  for (let at = 0; at < frames.length;) {
    const header = frames.readUInt8(at);
    let start = at + (header & 4 ? 2 : 1);
    let length = header & 2 ? 0 : frames.length - start;
    for (let shift = 0, more = header & 2; more && shift < 56; shift += 7) {
      const byte = frames[start++] ?? 0;
      [length, more] = [length + (byte & 0x7f) * 2 ** shift, byte & 0x80];
    }
    if (length < 0 || start + length > frames.length) return void frames.fill(0, at);
    const type = (header >> 3) & 15;
    const body = frames.subarray(start, start + length);
    const isHdr = body[0] === 1 || body[0] === 2 || body.toString('latin1', 0, 7) === `\x04${HDR10_PLUS}`;
    if (type === 0 || type > 8 || (type === AV1_METADATA && !isHdr)) {
      frames[at] = (AV1_PADDING << 3) | (header & 7);
      body.fill(0xff).fill(0x80, Math.max(0, length - 1));
    }
    at = start + length;
  }
};
