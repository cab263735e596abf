import fc from 'fast-check';
import { packIds, unpackIds } from '../../platform/ids.js';
import { decodeEntry, encodeEntry } from './entry.js';

test('ids are stored as runs, and any set of them comes back', () => {
  expect(packIds([7, 2, 1, 3, 3])).toBe('1-3,7');
  const id = fc.oneof(fc.integer({ min: 1, max: 20 }), fc.integer({ min: 1, max: 2 ** 32 - 1 }));
  const property = fc.property(fc.uniqueArray(id), (ids) => {
    expect(unpackIds(packIds(ids))).toEqual(ids.toSorted((a, b) => a - b));
  });
  fc.assert(property, { seed: 1 });
});

test('an entry of a newer format is refused', () => {
  expect(() => decodeEntry('{"format":3}')).toThrow('written by a newer Vitrine');
});

test('an entry that MongoDB could not hold is refused', () => {
  expect(() => encodeEntry({ name: 'x'.repeat(15 * 2 ** 20), changes: [] })).toThrow('limit of 15 MiB');
});
