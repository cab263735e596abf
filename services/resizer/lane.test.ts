import { createLane } from './lane.js';

/** A lane with one place, taken by work on `first` that lasts until `release`. */
function busyLane(maxWaiting = 10) {
  const lane = createLane('test', 1, maxWaiting);
  const made = [];
  const work = async (keys) => void made.push(...keys);
  let release;
  const held = new Promise((resolve) => (release = resolve));
  void lane.ahead(['first'], (keys) => held.then(() => work(keys)));
  return { lane, made, work, release };
}

test('demand goes before work ahead of time, also for a key that such work waits to make', async () => {
  const { lane, made, work, release } = busyLane();
  const all = [lane.ahead(['a'], work), lane.ahead(['b'], work), lane.demand('b', work)];
  release();
  await Promise.all(all);
  expect(made.slice(0, 3)).toEqual(['first', 'b', 'a']);
});

test('those who ask for one key share its work, waiting or under way', async () => {
  const { lane, made, work, release } = busyLane(1);
  const all = ['first', 'a', 'a', 'first', 'a'].map((key) => lane.demand(key, work));
  release();
  await Promise.all(all);
  expect(made).toEqual(['first', 'a']);
});

test('a full queue refuses, and takes more once it has room', async () => {
  const { lane, made, work, release } = busyLane(2);
  const all = [lane.demand('a', work), lane.demand('b', work)];
  await expect(lane.demand('c', work)).rejects.toMatchObject({ kind: 'busy' });
  release();
  await Promise.all(all);
  await lane.demand('c', work);
  expect(made).toEqual(['first', 'a', 'b', 'c']);
});

test('work is dropped, and its place freed, only when all who wanted it have gone', async () => {
  const { lane, made, work, release } = busyLane(2);
  const leaving = new AbortController();
  const all = [
    lane.demand('a', work, leaving.signal),
    lane.demand('b', work, leaving.signal),
    lane.demand('b', work),
  ];
  leaving.abort();
  all.push(lane.demand('c', work));
  release();
  await Promise.allSettled(all);
  expect(made).toEqual(['first', 'b', 'c']);
});

test('a failure reaches everyone who waits, and is not kept', async () => {
  const { lane, made, work, release } = busyLane();
  const failing = () => Promise.reject(new Error('no'));
  const all = Promise.allSettled([lane.demand('a', failing), lane.demand('a', work)]);
  release();
  expect((await all).map(({ status }) => status)).toEqual(['rejected', 'rejected']);
  await lane.demand('a', work);
  expect(made).toEqual(['first', 'a']);
});
