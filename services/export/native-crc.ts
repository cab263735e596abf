import { crc32 } from 'node:zlib';
import checksums from 'crc-32';

// archiver takes its checksums from crc-32, whose JavaScript limits a download's speed, and has no option for another.
checksums.buf = (data: Uint8Array | number[], seed?: unknown): number => {
  // An entry's first chunk is seeded with a Buffer of zeros.
  const before = typeof seed === 'number' ? seed >>> 0 : 0;
  // Given no bytes, zlib may answer 0 whatever came before.
  if (data.length === 0) return before | 0;
  return crc32(Array.isArray(data) ? Uint8Array.from(data) : data, before) | 0;
};
