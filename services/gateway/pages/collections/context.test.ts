import { repeatsDate } from './context.js';

test.each([
  ['2019', true],
  ['03', true],
  ['3', true],
  ['2019-03', true],
  ['20190314', true],
  ['03 March', true],
  ['Mars 2019', true],
  ['2018', false],
  ['April', false],
  ['2010s', false],
  ['Class of 2019', false],
  ['🎉', false],
])('that %s only repeats 14 March 2019, to a French reader, is %s', (name, repeats) => {
  expect(repeatsDate(name, '2019-03-14', 'fr')).toBe(repeats);
});
