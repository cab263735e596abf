import { setImmediate } from 'node:timers/promises';
import { createPriorityQueue } from './priority-queue.js';

/** A queue with one place, taken by work on `first` that lasts until `release`. */
function busyQueue(maxWaiting = 10) {
  const queue = createPriorityQueue('test', 1, maxWaiting);
  const made = [];
  const work = async (keys) => void made.push(...keys);
  let release;
  const held = new Promise((resolve) => (release = resolve));
  void queue.ahead(['first'], (keys) => held.then(() => work(keys)));
  return { queue, made, work, release };
}

test('demand goes before work ahead of time, also for a key that such work waits to make', async () => {
  const { queue, made, work, release } = busyQueue();
  const all = [queue.ahead(['a'], work), queue.ahead(['b'], work), queue.demand('b', work)];
  release();
  await Promise.all(all);
  expect(made.slice(0, 3)).toEqual(['first', 'b', 'a']);
});

test('those who ask for one key share its work, waiting or under way', async () => {
  const { queue, made, work, release } = busyQueue(1);
  const all = ['first', 'a', 'a', 'first', 'a'].map((key) => queue.demand(key, work));
  release();
  await Promise.all(all);
  expect(made).toEqual(['first', 'a']);
});

test('work that passes its turn lets the next begin, and is still shared and waited for', async () => {
  const queue = createPriorityQueue('test', 1, 10);
  const events = [];
  let fail;
  const storing = new Promise((_resolve, reject) => (fail = reject));
  const slow = (_keys, _timed, passTurn) => (events.push('a'), passTurn(), storing);
  const first = queue.demand('a', slow);
  await queue.demand('b', async () => void events.push('b'));
  const waiting = [first, queue.demand('a', slow), queue.idle().then(() => events.push('idle'))];
  await setImmediate();
  expect(events).toEqual(['a', 'b']);
  fail(new Error('The disk is full.'));
  const outcomes = await Promise.allSettled(waiting);
  expect(outcomes.map(({ status }) => status)).toEqual(['rejected', 'rejected', 'fulfilled']);
});

test('a full queue refuses, and takes more once it has room', async () => {
  const { queue, made, work, release } = busyQueue(2);
  const all = [queue.demand('a', work), queue.demand('b', work)];
  await expect(queue.demand('c', work)).rejects.toMatchObject({ kind: 'busy' });
  release();
  await Promise.all(all);
  await queue.demand('c', work);
  expect(made).toEqual(['first', 'a', 'b', 'c']);
});

test('work is dropped, and its place freed, only when all who wanted it have gone', async () => {
  const { queue, made, work, release } = busyQueue(2);
  const leaving = new AbortController();
  const all = [
    queue.demand('a', work, leaving.signal),
    queue.demand('b', work, leaving.signal),
    queue.demand('b', work),
  ];
  leaving.abort();
  all.push(queue.demand('c', work));
  release();
  await Promise.allSettled(all);
  expect(made).toEqual(['first', 'b', 'c']);
});

test('a failure reaches everyone who waits, and is not kept', async () => {
  const { queue, made, work, release } = busyQueue();
  const failing = () => Promise.reject(new Error('no'));
  const all = Promise.allSettled([queue.demand('a', failing), queue.demand('a', work)]);
  release();
  expect((await all).map(({ status }) => status)).toEqual(['rejected', 'rejected']);
  await queue.demand('a', work);
  expect(made).toEqual(['first', 'a']);
});

test('work ahead of time ends only when the work that it shares has', async () => {
  const queue = createPriorityQueue('test', 2, 10);
  const ended = [];
  let release;
  const held = new Promise((resolve) => (release = resolve));
  const first = queue.ahead(['a'], () => held.then(() => void ended.push('the render')));
  const second = queue
    .ahead(['a'], async () => void ended.push('a second render'))
    .then(() => ended.push('its sharer'));
  await setImmediate();
  release();
  await Promise.all([first, second]);
  expect(ended).toEqual(['the render', 'its sharer']);
});
