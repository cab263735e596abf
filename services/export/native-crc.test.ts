import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { jest } from '@jest/globals';
import { ZipArchive } from 'archiver';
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

// If an update of archiver stopped calling it, archives would be right but slow, and no other test would fail.
test('archiver calls the function that is replaced', async () => {
  const replaced = jest.spyOn(checksums, 'buf');
  const photo = Buffer.from('a photo');
  const archive = new ZipArchive({ store: true }).append(Readable.from([photo]), { name: 'a.jpg' });
  await Promise.all([buffer(archive), archive.finalize()]);
  expect(replaced.mock.calls.map(([bytes]) => bytes)).toEqual([photo]);
  replaced.mockRestore();
});
