import fc from 'fast-check';
import { MAX_SELECTION_LENGTH, packSelection, unpackSelection } from './selection.js';

test('a selection comes back from its address whole', () => {
  expect(packSelection([107, 101, 100, 102, 101])).toBe('2s-2.5');
  const id = fc.oneof(fc.integer({ min: 1, max: 30 }), fc.integer({ min: 1, max: 2 ** 32 - 1 }));
  fc.assert(
    fc.property(fc.uniqueArray(id), (ids) => {
      expect(unpackSelection(packSelection(ids))).toEqual(ids.toSorted((a, b) => a - b));
    }),
  );
});

test('1,900 scattered photos fit in an address', () => {
  const ids = Array.from({ length: 1900 }, (_, n) => 4_000_000_000 + 30 * n);
  expect(packSelection(ids).length).toBeLessThanOrEqual(MAX_SELECTION_LENGTH);
});

test.each(['1.', '1-', '-1', '1,2', 'A', '1-zzzzzzz', '1-1000.1-1000.1-1000'])('%s is refused', (text) => {
  expect(unpackSelection(text)).toBeUndefined();
});
