import { setImmediate as nextTurn } from 'node:timers/promises';
import { createMemoryBudget } from './memory-budget.js';

/** Asks a budget of 10 for each need in turn. `end` ends some, and gives the names of all that then run. */
function askFor(needs) {
  const budget = createMemoryBudget(10, () => undefined);
  const running = new Map();
  for (const [name, need] of Object.entries(needs)) {
    void budget.use(need, () => new Promise((resolve) => running.set(name, resolve)));
  }
  return async (...names) => {
    for (const name of names) {
      running.get(name)();
      running.delete(name);
    }
    await nextTurn();
    return [...running.keys()];
  };
}

test('work waits for its memory, and small work does not pass large', async () => {
  const end = askFor({ a: { bytes: 4 }, b: { bytes: 4 }, large: { bytes: 9 }, c: { bytes: 2 } });
  expect([await end(), await end('a'), await end('b'), await end('large')]).toEqual([
    ['a', 'b'],
    ['b'],
    ['large'],
    ['c'],
  ]);
});

test('a photo that must wait for a conversion holds no other up', async () => {
  const end = askFor({ film: { bytes: 5, long: true }, large: { bytes: 9 }, small: { bytes: 2 } });
  expect([await end(), await end('small'), await end('film')]).toEqual([
    ['film', 'small'],
    ['film'],
    ['large'],
  ]);
});

test('work that is to run alone has no other photo beside it', async () => {
  const end = askFor({
    film: { bytes: 1, long: true },
    a: { bytes: 1 },
    alone: { bytes: 1, alone: true },
    b: { bytes: 1 },
  });
  expect([await end(), await end('a'), await end('alone')]).toEqual([
    ['film', 'a'],
    ['film', 'alone'],
    ['film', 'b'],
  ]);
});

test('work that fails gives its memory back', async () => {
  const budget = createMemoryBudget(10, () => undefined);
  await expect(budget.use({ bytes: 10 }, () => Promise.reject(new Error('no')))).rejects.toThrow('no');
  expect(await budget.use({ bytes: 10 }, () => Promise.resolve('ran'))).toBe('ran');
});
