import { gunzipSync } from 'node:zlib';
import { jest } from '@jest/globals';
import { until } from '../../../test/support/wait.js';
import { PageCache } from './page-cache.js';

test('a page that lacks placeholders is made again after half a minute, and a whole one is kept', async () => {
  const cache = new PageCache();
  async function get(variant, text) {
    const made = { type: 'text/plain', plain: Buffer.from(text), provisional: variant === 'lacking' };
    return gunzipSync((await cache.get({ cacheKey: 'viewer' }, variant, () => made)).gzip).toString();
  }
  for (const variant of ['lacking', 'whole']) await get(variant, 'first');
  const now = performance.now.bind(performance);
  const clock = jest.spyOn(performance, 'now').mockImplementation(() => now() + 30_001);
  await until('the page to be made again', async () => (await get('lacking', 'second')) === 'second', 10_000);
  expect(await get('whole', 'second')).toBe('first');
  clock.mockRestore();
});
