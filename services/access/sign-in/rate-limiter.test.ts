import { networkOf } from '../../platform/hosts.js';
import { RateLimiter } from './rate-limiter.js';

test.each([
  ['192.0.2.1', '192.0.2.1'],
  ['::ffff:192.0.2.1', '192.0.2.1'],
  ['2001:DB8:0:01:2:3:4:5', '2001:db8:0:1'],
  ['2001:db8::1:2:3:4:5', '2001:db8:0:1'],
  ['fe80::1%eth0', 'fe80:0:0:0'],
  ['::', '0:0:0:0'],
])('%s counts as %s', (address, network) => {
  expect(networkOf(address)).toBe(network);
});

test('refusals do not lengthen the wait, and a try that is given back is free', () => {
  const limiter = new RateLimiter(2, 1000);
  const take = (now) => limiter.take('key', now);
  expect([0, 0, 0, 999, 1000, 1000].map(take)).toEqual([true, true, false, false, true, false]);
  limiter.giveBack('key');
  expect([1000, 1000].map(take)).toEqual([true, false]);
});

test('a clock that is set back costs no try, and does not lengthen the wait', () => {
  const limiter = new RateLimiter(2, 1000);
  const take = (now) => limiter.take('key', now);
  expect([9000, 8999, 0, 999, 1000].map(take)).toEqual([true, true, false, false, true]);
});
