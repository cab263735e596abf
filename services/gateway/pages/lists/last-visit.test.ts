import { followVisit, newSince, seenOf } from './last-visit.js';

/** Follows one browser through visits, each `[minute, visible ids]`, and gives the ids marked at the last. */
function marked(...visits) {
  let kept = '';
  let found = [];
  for (const [minute, ids] of visits) {
    const { before, cookie } = followVisit(kept, seenOf(ids), minute);
    kept = cookie ?? kept;
    found = ids.filter(newSince(before));
  }
  return found;
}

test('a first visit marks nothing', () => {
  expect(marked([0, [1, 2]])).toEqual([]);
  expect(marked([0, [1, 2]], [1, [1, 2]])).toEqual([]);
});

test('a mark lasts through the visit, and is gone at the next', () => {
  const visits = [[0, [1]], ...[1000, 1020, 1040].map((minute) => [minute, [1, 2]])];
  expect(marked(...visits)).toEqual([2]);
  expect(marked(...visits, [1100, [1, 2]])).toEqual([]);
});

test('an old album that was shared since is new', () => {
  expect(marked([0, [7, 9]], [1000, [3, 7, 9]])).toEqual([3]);
  expect(marked([0, []], [1000, [3]])).toEqual([3]);
});

test('among thousands of albums, only the new ones are marked and the cookie stays small', () => {
  const ids = Array.from({ length: 5000 }, (_, n) => 4_000_000_000 + n);
  expect(marked([0, ids.slice(0, -2)], [1000, ids])).toEqual(ids.slice(-2));
  expect(followVisit('', seenOf(ids), 30_000_000).cookie.length).toBeLessThan(500);
});

test('a damaged cookie counts as a first visit', () => {
  expect(followVisit('<b>_1_x', '1', 5)).toEqual({ cookie: '1_1_5' });
});
