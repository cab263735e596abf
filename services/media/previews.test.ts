import { choosePreviews } from './previews.js';

const ids = [10, 20, 30, 40, 50, 60, 70, 80, 90];

test.each([
  ['spread over the album', ids, 0, 5, [10, 30, 50, 70, 90]],
  ["led by the admin's cover", ids, 50, 3, [50, 30, 80]],
  ['without a cover that the viewer does not see', ids, 55, 1, [10]],
  ['all of a small album', [3, 1], 0, 5, [3, 1]],
  ['none of an empty one', [], 4, 5, []],
  ['none when none are wanted', ids, 0, 0, []],
])('previews are %s', (_name, visible, cover, count, expected) => {
  expect(choosePreviews(visible, cover, count)).toEqual(expected);
});
