import fc from 'fast-check';
import { ADMIN_ROUTES } from '../../services/gateway/admin/table.js';
import { OPERATIONS } from '../../services/gateway/api/table.js';
import { beginRequest, cookieOf, textOf } from '../support/odd-input.js';

/** `INPUT_RUNS=50 INPUT_SEED=2 npm test -- input/requests` tries more, and others. */
const RUNS = Number(process.env.INPUT_RUNS ?? 1);
const SEED = Number(process.env.INPUT_SEED ?? 11);

const words = (text) => fc.constantFrom(...text.split(' '));
const mostly = (usual, odd) => fc.oneof({ arbitrary: usual, weight: 4 }, { arbitrary: odd, weight: 1 });
const odd = textOf('1', '0', '-', '9999999999', '.', ',', '/', '=', ';', 'a', '*', 'last', 'x'.repeat(300));
const value = mostly(
  words('1 2 1,2 on target album photo review save public nobody user:target 2023-01-31'),
  odd,
);
const encoded = value.map((text) => encodeURIComponent(text.toWellFormed()));
/** As a careless program sends it. */
const inAddress = mostly(
  encoded,
  odd.map((text) => text.replace(/[\0- ]/g, '')),
);

const VISITORS = [
  ...'/ /latest/ /feed/ /robots.txt /year/:id/ /album/:id/ /album/:id/select/ /album/:id/download/ /photo/:id/'.split(
    ' ',
  ),
  ...'/original/:id/ /video/:id/ /export/:id/ /resized/thumb/:id/ /resized/:any/:id/ /assets/:any /link/:any /:any'.split(
    ' ',
  ),
  ...'/timeline/ /map/ /map/markers /map/photos/ /search/suggestions /search/places/'.split(' '),
  ...'/link/code/ /auth/login /auth/callback /readyz /album/:id /api/v1/openapi.json /api/:any'.split(' '),
].map((path) => ({ method: 'GET', path }));
const FORMS = ['/export/:id/', '/link/:any', '/link/code/', '/auth/code', '/auth/logout'].map((path) => ({
  method: 'POST',
  path,
}));
const MANAGING = [
  ...Object.values(OPERATIONS).map((call) => ({
    ...call,
    path: `/api/v1${call.path.replace(/\{(\w+)\}/, ':$1')}`,
  })),
  ...ADMIN_ROUTES.map((route) => ({ ...route, path: `/admin${route.path}` })),
];

const fieldName = words(
  'q page photo_page pageSize year category access album photo albums photos ids all before next state code iss download v ' +
    'cursor from area zoom key collection ' +
    'show_public done undo back step target mode users groups members permissions revision confirmed name email date days ' +
    'label password nonce subject tile q[$ne] __proto__',
);
const fields = fc
  .array(fc.tuple(fieldName, inAddress), { maxLength: 8 })
  .map((pairs) => pairs.map((pair) => pair.join('=')).join('&'));

const HEADERS = {
  range: textOf('bytes=', '0', '-', '5', '99999999999999999999', ','),
  'if-range': odd,
  'if-match': odd,
  'if-none-match': odd,
  'if-modified-since': textOf('Thu, 01 Jan 1970 00:00:00 GMT', '-1'),
  accept: textOf('image/webp', '*/*', ';q=', ',', '/'),
  'accept-encoding': textOf('gzip', 'identity', ';q=0', ',', '*'),
  'accept-language': textOf('fr', 'en', '-', 'ZZ', ',', ';q='),
  'content-type': textOf(
    'application/json',
    'application/x-www-form-urlencoded',
    '; charset=',
    'utf-16',
    'x',
  ),
  'content-encoding': words('gzip br deflate other'),
  'x-forwarded-for': textOf('192.0.2.1', '::', '2001:db8', ',', ':'),
  cookie: textOf(
    'vitrine_session=',
    'vitrine_view_as=',
    'vitrine_login_1=a.b.',
    'user:',
    'share:',
    '; ',
    '1',
  ),
  authorization: textOf('Bearer ', 'a'),
  host: textOf('localhost', ':', '[', '99999', '@'),
  origin: textOf('http://', 'null', 'localhost'),
  referer: textOf('http://', 'localhost', '/'),
  expect: words('100-continue other'),
  'x-request-id': odd,
  'x-vitrine-retry': odd,
};
const header = fc.oneof(
  ...Object.entries(HEADERS).map(([name, texts]) =>
    texts.map((text) => [name, text.replace(/[\0\r\n]/g, '')]),
  ),
);

const jsonValue = fc.oneof(
  value,
  fc.jsonValue({ maxDepth: 1 }),
  fc.array(fc.oneof(fc.nat(3), value), { maxLength: 2 }),
);

function requestsTo({ method, path, body }) {
  const names = Object.keys(body ?? {});
  const json = fc.record(Object.fromEntries(names.map((name) => [name, jsonValue])), { requiredKeys: [] });
  const usual = path.startsWith('/api') ? json.map((object) => JSON.stringify(object)) : fields;
  return fc.record({
    method: mostly(fc.constant(method), words('GET HEAD POST PUT PATCH DELETE OPTIONS TRACE PROPFIND')),
    target: fc
      .tuple(mostly(words('1 2'), inAddress), mostly(fc.constant('target'), inAddress), inAddress, fields)
      .map(
        ([id, name, any, query]) =>
          `${path.replace(/:(id|name|any)/g, (_, part) => ({ id, name, any })[part])}?${query}`,
      ),
    headers: fc.array(header, { maxLength: 2 }).map(Object.fromEntries),
    body:
      method === 'GET'
        ? mostly(fc.constant(''), odd)
        : mostly(usual, fc.oneof(odd, fc.json({ maxDepth: 1 }))),
  });
}

/** Seeded requests of any shape, to every route, from each kind of viewer. */
export function anyRequestSuite(gallery) {
  async function holder() {
    const visitor = gallery().stranger();
    await visitor.post((await gallery().admin.api('POST', '/shares', { albums: [1] })).url);
    return visitor;
  }
  async function viewingAs() {
    const visitor = await gallery().signIn('pretender', { permissions: ['admin'] });
    await visitor.api('PUT', '/viewer/as', { subject: 'public' });
    return visitor;
  }
  const ROLES = [
    ['a stranger', 1, async () => gallery().stranger()],
    ['the holder of a share link', 1, holder],
    ['a user', 1, () => gallery().signIn('relative', { permissions: ['view', 'scan'] })],
    ['an admin who views as the public', 1, viewingAs],
    ['an admin', 6, () => gallery().signIn('owner', { permissions: ['admin'] })],
  ];

  test.each(ROLES)(
    'from %s gets an answer, and never a 5xx',
    async (who, managing, arrive) => {
      let cookie = cookieOf(await arrive());
      const faults = [];
      const routes = [
        ...[...VISITORS, ...FORMS].map((route) => [route, 4]),
        ...MANAGING.map((route) => [route, managing]),
      ];
      for (const [index, [route, count]] of routes.entries()) {
        if (route.path.includes(':name'))
          for (const kind of ['users', 'groups']) await gallery().admin.api('PUT', `/${kind}/target`);
        const seed = SEED * 100_000 + who.length * 1000 + index;
        for (const request of fc.sample(requestsTo(route), { seed, numRuns: count * RUNS })) {
          const { method, target, headers, body } = request;
          const { status, text } = await beginRequest(gallery().url, method, target, {
            'content-type': 'application/x-www-form-urlencoded',
            'content-length': Buffer.byteLength(body),
            ...headers,
            cookie: `${cookie}; ${headers.cookie ?? ''}`,
          }).finish(body);
          if (status === 0 || status >= 500) faults.push({ status, request });
          // It signed out, or lost its sign-in with a link.
          if (text.includes('vitrine_session=;') || (status === 401 && cookie && !headers.authorization))
            cookie = cookieOf(await arrive());
        }
      }
      expect(faults).toEqual([]);
      expect(gallery().logs()).not.toContain('"level":"error"');
    },
    120_000 * RUNS,
  );
}
