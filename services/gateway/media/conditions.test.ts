import fc from 'fast-check';
import { settle, settleRange } from './conditions.js';

test.each([
  ['bytes=-500', { status: 206, range: { start: 0, end: 99 } }],
  ['bytes=99-99', { status: 206, range: { start: 99, end: 99 } }],
  ['bytes=-0', { status: 416 }],
  ['bytes=9-1', { status: 416 }],
  ['bytes=x', { status: 416 }],
  ['lines=1-2', { status: 200 }],
])('%s of 100 bytes gives %j', (header, verdict) => {
  expect(settleRange(header, 100)).toEqual(verdict);
});

test('a later date does not show a copy to be current, since a photo can be replaced by an older file', () => {
  const file = { etag: '"a"', modifiedAt: Date.UTC(2001, 0, 1), size: 100 };
  expect(settle({ 'if-modified-since': 'Tue, 01 Jan 2030 00:00:00 GMT' }, file)).toEqual({ status: 200 });
});

test('no header gives a range outside the file', () => {
  const piece = fc.constantFrom('-', '-', '0', '1', '7', '99', '9'.repeat(30), ' ', ',', '=', 'e', '.');
  fc.assert(
    fc.property(fc.string({ unit: piece, maxLength: 5 }), fc.nat(200), (text, size) => {
      const { range } = settleRange(`bytes=${text}`, size);
      return (
        !range ||
        (Number.isInteger(range.start) && 0 <= range.start && range.start <= range.end && range.end < size)
      );
    }),
    { seed: 1, numRuns: 3000 },
  );
});
