import { until } from '../../support/wait.js';
import { exchange, record } from './exchange.js';
import { inspect } from './inspect.js';
import { everyRendition } from './visitors.js';
import { LIMITS } from './worlds.js';

/** Sums a metric over a service's replicas. */
async function metric({ gallery }, service, name) {
  const text = (await Promise.all(gallery.pods(service).map((pod) => pod.metrics()))).join('');
  const values = Array.from(text.matchAll(new RegExp(`^${name}(?:\\{.*\\})? (\\d+)$`, 'gm')), ([, n]) => n);
  expect(values).not.toEqual([]);
  return values.reduce((sum, value) => sum + Number(value), 0);
}

/** More than the cluster takes, through nginx. The standalone gallery's are in delivery/stream.test.ts. */
export function floodsSuite(world) {
  const curator = () => world().viewer('curator');
  const page = async () => (await inspect(world(), curator(), { kind: 'page', path: '/' })).status;

  test('slow readers of archives meet 429 while pages stay up, and free their places when they leave', async () => {
    const running = () => metric(world(), 'export', 'vitrine_archive_downloads_running');
    // One visitor may have half of the places of each of the two replicas.
    const places = LIMITS.GALLERY_ARCHIVE_DOWNLOADS;
    const leaving = new AbortController();
    const start = () => curator().client.request(`/export/${world().heavy.id}/`, { signal: leaving.signal });
    try {
      const readers = await Promise.all(Array.from({ length: 3 * places }, start));
      expect(new Set(readers.map(({ status }) => status))).toEqual(new Set([200, 429]));
      expect(readers.filter(({ ok }) => ok).length).toBeLessThanOrEqual(places);
      expect(await running()).toBe(readers.filter(({ ok }) => ok).length);
      expect(await page()).toBe(200);
    } finally {
      leaving.abort();
    }
    await until('the downloads to end', async () => (await running()) === 0);
  });

  test('a flood of cold renditions meets 503 while pages stay up, and leaves no queue behind', async () => {
    await world().emptyCache();
    const photos = world().photos.filter(({ roams }) => !roams);
    const leaving = new AbortController();
    const statuses = new Set();
    const flood = photos.flatMap(everyRendition).map(async ({ path, headers }) => {
      const answer = await exchange(curator().client, path, { headers, signal: leaving.signal });
      record(world().ledger, 'flood', answer);
      if (answer.outcome === 'whole') statuses.add(answer.status);
    });
    try {
      expect(await page()).toBe(200);
      await until('renditions and refusals', () => statuses.has(200) && statuses.has(503));
    } finally {
      leaving.abort();
      await Promise.all(flood);
    }
    expect(await metric(world(), 'resizer', 'vitrine_renders_refused_total')).toBeGreaterThan(0);
    await until('the queue', async () => (await metric(world(), 'resizer', 'vitrine_renders_waiting')) === 0);
  });
}
