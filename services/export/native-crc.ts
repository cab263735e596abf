// Makes archiver take its checksums from zlib, by replacing a function of the package crc-32 for the whole
// process. Nothing else uses that package.
//
// With crc-32's JavaScript, a download costs up to twice the CPU time, and on a slow host it falls short of
// 150 MB/s. There is no supported way round it in archiver 8:
// - archiver, zip-stream and compress-commons accept neither a checksum function nor a checksum already known.
// - Whole buffers, which would hold a video in memory, and smaller chunks go through the same function.
// - npm's `overrides` could replace the package, but it is ignored when Vitrine is installed as a package.
import { crc32 } from 'node:zlib';
import checksums from 'crc-32';

checksums.buf = (data: Uint8Array | number[], seed?: unknown): number => {
  // An entry's first chunk is seeded with a Buffer of zeros.
  const before = typeof seed === 'number' ? seed >>> 0 : 0;
  // Given no bytes, zlib may answer 0 whatever came before.
  if (data.length === 0) return before | 0;
  return crc32(Array.isArray(data) ? Uint8Array.from(data) : data, before) | 0;
};
