import { Allowance, networkOf } from './allowance.js';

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
  const allowance = new Allowance(2, 1000);
  const take = (now) => allowance.take('key', now);
  expect([0, 0, 0, 999, 1000, 1000].map(take)).toEqual([true, true, false, false, true, false]);
  allowance.giveBack('key');
  expect([1000, 1000].map(take)).toEqual([true, false]);
});
