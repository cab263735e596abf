import { parse } from 'content-disposition';
import fc from 'fast-check';
import { dispositionOf } from './answer.js';

test('any name gives one line of ASCII, which names no folder', () => {
  fc.assert(
    fc.property(fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: 'binary-ascii' })), (name) => {
      const header = dispositionOf('attachment', `${name}.jpg`);
      expect(header).toMatch(/^attachment; filename=[ -~]+$/);
      expect(parse(header).parameters.filename).toMatch(/^[^/\\\p{Cc}]*\.jpg$/u);
    }),
    { seed: 1, numRuns: 500 },
  );
});
