import checksums from 'crc-32';
import fc from 'fast-check';
import './native-crc.js';

test("gives the library's own checksum, however the bytes are cut into chunks", () => {
  fc.assert(
    fc.property(fc.array(fc.uint8Array(), { minLength: 1 }), (chunks) => {
      const sum = chunks.reduce((before, chunk) => checksums.buf(chunk, before), Buffer.alloc(4));
      expect(sum).toBe(checksums.bstr(Buffer.concat(chunks).toString('latin1')));
    }),
  );
});
