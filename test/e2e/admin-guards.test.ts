import { ADMIN_ROUTES } from '../../services/gateway/admin/table.js';
import { OPERATIONS } from '../../services/gateway/api/table.js';
import { jpegs } from '../support/pictures.js';
import { startStandalone } from '../support/standalone.js';

/** Every route of both tables, so that a new one is tested without being named here. */
const ROUTES = [
  ...Object.values(OPERATIONS).map((call) => ({ ...call, path: `/api/v1${call.path}` })),
  ...ADMIN_ROUTES.map((route) => ({ ...route, path: `/admin${route.path}` })),
].map((route) => ({ ...route, label: `${route.method} ${route.path}` }));

/** Stated apart from the tables: any other route must need `admin`. */
const OPEN = [
  'GET /api/v1/albums',
  'GET /api/v1/albums/{id}',
  'GET /api/v1/albums/{id}/photos',
  'GET /api/v1/photos/{id}',
  'GET /api/v1/collections',
  'GET /api/v1/collections/{id}',
  'GET /api/v1/timeline',
  'GET /api/v1/timeline/months',
  'GET /api/v1/timeline/on-this-day',
  'GET /api/v1/search',
  'GET /api/v1/search/suggestions',
  'GET /api/v1/labels',
  'GET /api/v1/map',
  'GET /api/v1/map/towns',
  'GET /api/v1/viewer',
  'DELETE /api/v1/viewer/as',
  'POST /admin/view-as/stop',
];
const FOR_SCANNING = [
  'GET /api/v1/scans',
  'POST /api/v1/scans',
  'GET /api/v1/scans/{id}',
  'GET /admin/',
  'GET /admin/scans/',
  'POST /admin/scans/',
  'GET /admin/scans/:id/',
];

const guarded = ROUTES.filter(({ label }) => !OPEN.includes(label));
const changes = ({ method }) => method !== 'GET';
const address = ({ path }) => path.replace(/\{id\}|:id/, '1').replace(/\{name\}|:name/, 'target');

let gallery, owner;
const lastChange = async () => (await gallery.admin.api('GET', '/history?pageSize=1')).entries[0].id;

/** The routes that answer with another status than `status`. */
async function notAnswering(status, visitor, routes, headers = {}) {
  const wrong = [];
  for (const route of routes) {
    const form = changes(route) && route.path.startsWith('/admin');
    const body = form ? new URLSearchParams({ confirmed: '1', name: 'made' }) : undefined;
    const got = await visitor.status(address(route), { method: route.method, headers, body });
    if (got !== status) wrong.push(`${route.label}: ${got}`);
  }
  return wrong;
}

async function viewingAs(subject) {
  const visitor = await gallery.signIn('owner');
  await visitor.api('PUT', '/viewer/as', { subject });
  return visitor;
}

beforeAll(async () => {
  gallery = await startStandalone({ files: await jpegs(['Trips/Trip/a.jpg', 'Trips/Trip/b.jpg']) });
  await gallery.scan();
  owner = await gallery.signIn('owner', { permissions: ['admin'] });
  await gallery.admin.api('PUT', '/users/target');
  await gallery.admin.api('PUT', '/groups/target');
});
afterAll(() => gallery?.stop());

describe('every admin route and API call', () => {
  const holder = async () => {
    const visitor = gallery.stranger();
    await visitor.post((await gallery.admin.api('POST', '/shares', { albums: [1] })).url);
    return visitor;
  };
  const disabled = async () => {
    const visitor = await gallery.signIn('former', { permissions: ['admin'] });
    await gallery.admin.api('PUT', '/users/former', { disabled: true });
    return visitor;
  };
  const pretending = async () => {
    const visitor = await gallery.signIn('pretender');
    visitor.cookies.set('vitrine_view_as', 'user:owner');
    return visitor;
  };
  const beyondScanning = guarded.filter(({ label }) => !FOR_SCANNING.includes(label));
  const beyondTheWayBack = guarded.filter(({ label }) => label !== 'GET /admin/');

  test.each([
    ['a stranger', 401, guarded, () => gallery.stranger()],
    ['the holder of a share link', 401, guarded, holder],
    ['a disabled admin', 401, guarded, disabled],
    ['a user', 403, guarded, () => gallery.signIn('relative')],
    ['a user with the view-as cookie', 403, guarded, pretending],
    ['a user with view', 403, guarded, () => gallery.signIn('viewer', { permissions: ['view'] })],
    ['a user with scan', 403, beyondScanning, () => gallery.signIn('scanner', { permissions: ['scan'] })],
    ['an admin viewing as the public', 403, beyondTheWayBack, () => viewingAs('public')],
    ['an admin viewing as a user', 403, beyondTheWayBack, () => viewingAs('user:target')],
    ['an admin viewing as an admin', 403, guarded.filter(changes), () => viewingAs('user:admin')],
  ])('refuses %s with %i', async (_who, status, routes, arrive) => {
    const visitor = await arrive();
    const before = await lastChange();
    expect(routes.length).toBeGreaterThan(30);
    expect(await notAnswering(status, visitor, routes)).toEqual([]);
    expect(await lastChange()).toBe(before);
  });

  test.each([{ origin: 'https://other.example' }, { origin: 'null' }, { 'sec-fetch-site': 'cross-site' }])(
    "refuses an admin's change that comes with %j",
    async (headers) => expect(await notAnswering(403, owner, ROUTES.filter(changes), headers)).toEqual([]),
  );
});

test('a user with scan scans and reads the report, but cannot confirm removals', async () => {
  const scanner = await gallery.signIn('scanner', { permissions: ['scan'] });
  expect((await scanner.request('/admin/')).headers.get('location')).toBe('/admin/scans/');
  const report = (await scanner.post('/admin/scans/')).headers.get('location');
  const page = await scanner.text(report);
  expect(page).toContain('<h1>Scan ');
  expect(page).not.toContain('/admin/users/');
  expect((await scanner.call('POST', '/scans', { allowRemovals: true })).status).toBe(403);
  expect((await scanner.post('/admin/scans/', { allowRemovals: 'on', confirmed: '1' })).status).toBe(403);
});

test('an admin who views as someone else finds the way back at /admin/', async () => {
  const visitor = await viewingAs('user:target');
  expect(await visitor.text('/admin/')).toContain('action="/admin/view-as/stop"');
  await visitor.post('/admin/view-as/stop');
  expect(await visitor.api('GET', '/viewer')).toMatchObject({ user: 'owner', viewingAsAnother: false });
  expect((await visitor.call('PUT', '/viewer/as', { subject: 'user:unknown' })).status).toBe(404);
});

describe('odd input never gives a 500', () => {
  const TEXTS = ['', '0', '-1', '1e99', '9'.repeat(30), '\0<"\r\n%', '__proto__', 'x'.repeat(400)];
  const VALUES = [null, -1, 2 ** 53, 'a\0\ud800\n', [null], [2 ** 32 - 1], ['\0'], { $gt: '' }, '0000-01-01'];
  /** Enough for a call to get past validation, and on to the service, with one odd field. */
  const SOUND = { albums: [1], ids: [1], target: 'album', policy: null, subject: 'public' };
  const FORM_FIELDS =
    'q year album access page before done undo ids name email date days label revision back groups flip rows target collection location';

  async function faults(requests) {
    const found = [];
    for (const [path, init] of requests) {
      const status = await gallery.admin.status(path, init);
      if (status >= 500) found.push(`${init.method} ${path} ${init.body}: ${status}`);
    }
    return found;
  }

  test('in the API', async () => {
    const calls = ROUTES.filter(({ path, streams }) => path.startsWith('/api') && !streams);
    const requests = calls.flatMap((call) => {
      const { method, path, params, query = {}, body = {} } = call;
      const sound = Object.fromEntries(Object.entries(SOUND).filter(([name]) => name in body));
      return [
        ...(params
          ? TEXTS.map((text) => [path.replace(/\{\w+\}/, encodeURIComponent(text)), { method }])
          : []),
        ...Object.keys(query).flatMap((name) =>
          TEXTS.slice(1, 6).map((text) => [
            `${address(call)}?${new URLSearchParams({ [name]: text })}`,
            { method },
          ]),
        ),
        ...Object.keys(body).flatMap((name) =>
          VALUES.map((value) => [
            address(call),
            { method, body: JSON.stringify({ ...sound, [name]: value }) },
          ]),
        ),
        ...(changes(call) ? ['{', 'null'].map((text) => [address(call), { method, body: text }]) : []),
      ];
    });
    expect(await faults(requests)).toEqual([]);
  });

  test('in the forms', async () => {
    await gallery.admin.api('PUT', '/users/target');
    await gallery.admin.api('PUT', '/groups/target');
    const requests = ROUTES.filter(({ path }) => path.startsWith('/admin')).flatMap((route) =>
      TEXTS.map((text) => {
        const fields = new URLSearchParams(FORM_FIELDS.split(' ').map((name) => [name, text]));
        const { method } = route;
        return changes(route)
          ? [address(route), { method, body: fields }]
          : [`${address(route)}?${fields}`, { method }];
      }),
    );
    expect(await faults(requests)).toEqual([]);
  });
});
