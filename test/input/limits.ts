import { readFileSync } from 'node:fs';
import { MAX_PLAN_BYTES } from '../../services/gateway/transfer/import-plan.js';
import { packageFile } from '../../services/platform/package-files.js';
import { loadSettings } from '../../services/platform/settings/load.js';
import { exportSettings } from '../../services/export/settings.js';
import { resizerSettings } from '../../services/resizer/settings.js';
import { beginRequest } from '../support/odd-input.js';

const UNITS = { KiB: 2 ** 10, MiB: 2 ** 20, GiB: 2 ** 30 };
const ROWS = readFileSync(packageFile('docs/limits.md'), 'utf8')
  .split('\n')
  .map((line) =>
    line
      .split('|')
      .slice(1, -1)
      .map((cell) => cell.trim()),
  )
  .filter((cells) => cells.length > 0);

/** The figure and the status that the page states. */
function stated(what) {
  const [, limit, past] = ROWS.find(([label]) => label === what);
  const [, digits, unit] = /^([\d,]+) ?(\w*)/.exec(limit);
  return { limit: Number(digits.replaceAll(',', '')) * (UNITS[unit] ?? 1), status: parseInt(past) };
}

/** Takes each figure from docs/limits.md, and tries the gallery at it and past it. */
export function limitsSuite(gallery) {
  const x = (length) => 'x'.repeat(length);
  const send = (method, path, body, type = 'json') =>
    gallery().admin.request(path, { method, body, headers: { 'content-type': `application/${type}` } });
  const call = (method, path, body) => send(method, `/api/v1${path}`, JSON.stringify(body));
  const form = (path, start) => (n) => send('POST', path, start.padEnd(n, '&'), 'x-www-form-urlencoded');
  const share = (fields) => call('POST', '/shares', { albums: [1], ...fields });

  test.each([
    ["The body of an API call or an admin's form", (n) => send('PUT', '/api/v1/groups/a', '{}'.padEnd(n))],
    ["The body of an API call or an admin's form", form('/admin/shares/new', 'ids=1')],
    ['A posted selection of photos', form('/export/1/', 'photo=1')],
    [
      'The form that opens a link',
      async (n) =>
        gallery()
          .stranger()
          .post((await (await share()).json()).url, { a: x(n - 2) }),
    ],
    ['A search', (n) => send('GET', `/?q=${x(n)}`)],
    ['A search', (n) => call('GET', `/albums?q=${x(n)}`)],
    ['`pageSize`', (n) => call('GET', `/albums?pageSize=${n}`)],
    [
      'Ids in a bulk change or a purge',
      (n) => call('POST', '/policies', { target: 'photo', ids: Array(n).fill(1), policy: null }),
    ],
    ['Names in a list, or albums in a share link', (n) => share({ albums: Array(n).fill(1) })],
    ['The name of a user or a group', (n) => call('PUT', `/users/${x(n)}`)],
    ['An e-mail address', (n) => call('PUT', '/users/a', { email: `a@${x(n - 2)}` })],
    ["An album's name or category", (n) => call('PATCH', '/albums/1', { name: x(n), category: x(n) })],
    ["An album's description", (n) => call('PATCH', '/albums/1', { description: x(n) })],
    ["A share link's label", (n) => share({ label: x(n) })],
    ["A share link's password", (n) => share({ password: x(n) })],
  ])('%s is taken at its limit, and refused past it with the figure', async (what, attempt) => {
    const { limit, status } = stated(what);
    const within = await attempt(limit);
    await within.arrayBuffer();
    expect(within.status).toBeLessThan(400);
    const past = await attempt(limit + 1);
    expect([past.status, await past.text()]).toEqual([status, expect.stringContaining(String(limit))]);
  });

  test('headers, plans and backups', async () => {
    const { url, apiToken } = gallery();
    const headers = stated('The address and headers together');
    const statusWith = async (n) => (await beginRequest(url, 'GET', '/', { cookie: x(n) }).finish()).status;
    expect([await statusWith(headers.limit - 200), await statusWith(headers.limit)]).toEqual([
      200,
      headers.status,
    ]);

    expect(stated("An import's plan").limit).toBe(MAX_PLAN_BYTES);
    const { limit, status } = stated('A backup to restore');
    const announced = { authorization: `Bearer ${apiToken}`, 'content-length': limit + 1 };
    expect(await beginRequest(url, 'POST', '/api/v1/restore', announced).finish()).toEqual({
      status,
      text: expect.stringContaining(String(limit)),
    });
  });

  test.each([
    ['Wrong passwords for one link from one address', 'right', 401],
    ['Openings of one link from one address', '', 303],
  ])('%s', async (what, password, before) => {
    const { limit, status } = stated(what);
    const { url } = await (await share({ password })).json();
    const open = () =>
      gallery()
        .stranger()
        .status(url, { method: 'POST', body: new URLSearchParams({ password: 'wrong' }) });
    for (let tries = 0; tries < limit; tries += 1) expect(await open()).toBe(before);
    // Some tries have come back meanwhile.
    expect(await Promise.all(Array.from({ length: limit }, open))).toContain(status);
  });

  test('the figures of settings are their defaults', () => {
    const storages = { GALLERY_PHOTO_STORAGE: '/photos', GALLERY_CACHE_STORAGE: '/cache' };
    const defaults = loadSettings({ ...resizerSettings, ...exportSettings }, storages);
    const rows = ROWS.flatMap(
      ([label]) =>
        /`(GALLERY_\w+)`/
          .exec(label)
          ?.slice(1)
          .map((name) => [name, label]) ?? [],
    );
    expect(rows.length).toBeGreaterThan(5);
    expect(defaults).toMatchObject(
      Object.fromEntries(rows.map(([name, label]) => [name, stated(label).limit])),
    );
  });
}
