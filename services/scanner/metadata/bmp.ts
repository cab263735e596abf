import type { Facts } from './facts.js';

const OS2_HEADER_BYTES = 12;
const HEADER_BYTES_WITH_ALPHA_MASK = [56, 108, 124];

export function readBmp(head: Buffer): Facts {
  const headerBytes = head.readUInt32LE(14);
  const old = headerBytes === OS2_HEADER_BYTES;
  return {
    contentType: 'image/bmp',
    width: old ? head.readUInt16LE(18) : head.readInt32LE(18),
    // A negative height means that the rows run from the top down.
    height: old ? head.readUInt16LE(20) : Math.abs(head.readInt32LE(22)),
    transparent:
      HEADER_BYTES_WITH_ALPHA_MASK.includes(headerBytes) &&
      [16, 32].includes(head.readUInt16LE(28)) &&
      head.readUInt32LE(66) !== 0,
    notes: [],
  };
}
