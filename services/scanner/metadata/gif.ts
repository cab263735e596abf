import type { ByteSource } from '../../media/byte-source.js';
import type { Facts } from './facts.js';

const LOOK_AHEAD_BYTES = 1024 * 1024;
const EXTENSION = 0x21;
const FRAME = 0x2c;
const FRAME_CONTROL = 0xf9;

const paletteBytes = (flags = 0): number => (flags & 0x80 ? 3 << ((flags & 7) + 1) : 0);

/** Nothing in a GIF's header says whether it moves: only a second frame does. */
export async function readGif(file: ByteSource): Promise<Facts> {
  const bytes = await file.read(0, LOOK_AHEAD_BYTES);
  let frames = 0;
  let transparent = false;
  let at = 13 + paletteBytes(bytes[10]);
  while (frames < 2 && (bytes[at] === EXTENSION || bytes[at] === FRAME)) {
    if (bytes[at] === FRAME) {
      frames += 1;
      at += 11 + paletteBytes(bytes[at + 9]);
    } else {
      if (frames === 0 && bytes[at + 1] === FRAME_CONTROL) transparent = ((bytes[at + 3] ?? 0) & 1) === 1;
      at += 2;
    }
    while (bytes[at]) at += 1 + bytes.readUInt8(at);
    at += 1;
  }
  const loopsBeyondSight = at >= bytes.length && file.size > bytes.length && bytes.includes('NETSCAPE2.0');
  return {
    contentType: 'image/gif',
    width: bytes.readUInt16LE(6),
    height: bytes.readUInt16LE(8),
    transparent,
    animated: frames > 1 || loopsBeyondSight,
    notes: [],
  };
}
