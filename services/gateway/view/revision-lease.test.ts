import { RevisionLease } from './revision-lease.js';

/** A lease on a clock that the test moves, whose confirmations the test settles. */
function setUp() {
  const asked = [];
  const clock = { now: 0 };
  const lease = new RevisionLease(
    () => new Promise((resolve, reject) => asked.push({ resolve, reject })),
    () => clock.now,
  );
  const confirmed = async () => {
    const holding = lease.hold();
    asked.at(-1).resolve();
    await holding;
  };
  return { asked, clock, lease, confirmed };
}

const settled = (promise) =>
  Promise.race([promise.then(() => true), new Promise((resolve) => setImmediate(resolve, false))]);

test('requests share one confirmation, and a fresh lease asks nothing', async () => {
  const { asked, clock, lease } = setUp();
  const holding = [lease.hold(), lease.hold()];
  asked[0].resolve();
  await Promise.all(holding);
  clock.now = 400;
  await lease.hold();
  expect(asked).toHaveLength(1);
});

test('an ageing lease is renewed without making the request wait', async () => {
  const { asked, clock, lease, confirmed } = setUp();
  await confirmed();
  clock.now = 600;
  expect(await settled(lease.hold())).toBe(true);
  expect(asked).toHaveLength(2);
});

test('within a second the lease is void unless the owner answers', async () => {
  const { asked, clock, lease, confirmed } = setUp();
  await confirmed();
  clock.now = 999;
  const holding = lease.hold();
  asked[1].reject(new Error('down'));
  await expect(holding).rejects.toThrow('down');
});

test('a confirmation counts from when it was asked for, however late it comes', async () => {
  const { asked, clock, lease } = setUp();
  const first = lease.hold();
  clock.now = 2000;
  const second = lease.hold();
  asked[0].resolve();
  await first;
  expect(await settled(second)).toBe(false);
  asked[1].resolve();
  expect(await settled(second)).toBe(true);
});

test('a confirmation that was asked for before a change does not cover it', async () => {
  const { asked, lease } = setUp();
  const before = lease.hold();
  lease.expire();
  const after = lease.hold();
  asked[0].resolve();
  await before;
  expect(await settled(after)).toBe(false);
  asked[1].resolve();
  expect(await settled(after)).toBe(true);
});

test('says that it holds only when no request would wait, and renews early then too', async () => {
  const { asked, clock, lease, confirmed } = setUp();
  expect(lease.holds()).toBe(false);
  await confirmed();
  expect(lease.holds()).toBe(true);
  lease.expire();
  expect(lease.holds()).toBe(false);
  await confirmed();
  clock.now = 600;
  expect(lease.holds()).toBe(true);
  expect(asked).toHaveLength(3);
  clock.now = 999;
  expect(lease.holds()).toBe(false);
});
