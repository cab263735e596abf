import { once } from 'node:events';
import { request } from 'node:http';
import { connect } from 'node:net';
import { until } from '../../support/wait.js';
import { policyOf } from './collection.js';
import { decide } from './outages.js';

/** Sends a whole request, and hangs up at once. */
async function sendAndLeave({ url, apiToken }, method, path, body) {
  const { hostname, port, host } = new URL(url);
  const head = [`${method} ${path} HTTP/1.1`, `Host: ${host}`, `Authorization: Bearer ${apiToken}`];
  head.push(`Content-Length: ${body.length}`);
  await once(
    connect(port, hostname)
      .end(`${head.join('\r\n')}\r\n\r\n${body}`)
      .resume(),
    'close',
  );
}

const policyNow = async ({ gallery }, album) =>
  (await until('the policy', () => gallery.admin.api('GET', `/albums/${album.id}/policy`))).policy;

export function abandonedBodyTest(world) {
  test('a change whose client hangs up is never made with an empty body', async () => {
    const [album] = world().albums;
    const policy = policyOf({ users: ['friend'] });
    await decide(world(), album, policy);
    for (let tries = 0; tries < 5; tries += 1) {
      const path = `/api/v1/albums/${album.id}/policy`;
      await sendAndLeave(world().gallery, 'PUT', path, JSON.stringify(policy));
      expect(await policyNow(world(), album)).toMatchObject(policy);
    }
  });
}

/** The sum of the metrics of these pods whose lines match. */
async function countOf(pods, pattern) {
  const lines = (await Promise.all(pods.map((pod) => pod.metrics()))).join('\n').split('\n');
  return lines
    .filter((line) => pattern.test(line))
    .reduce((sum, line) => sum + Number(line.split(' ').at(-1)), 0);
}

/** Asks for an album to be made public while access is frozen, and hangs up before access thaws. */
async function abandonChange(gallery, album) {
  const [origin] = gallery.gatewayUrls;
  const url = `${origin}/api/v1/albums/${album.id}/policy`;
  const apiRequestsEnded = () =>
    countOf([gallery.pods('gateway')[0]], /^vitrine_http_request_seconds_count.*"api"/);
  const headers = { authorization: `Bearer ${gallery.apiToken}`, expect: '100-continue' };
  const change = request(url, { method: 'PUT', headers, agent: false }).on('error', () => undefined);
  await once(change, 'continue');
  // The gateway has the head of the change. Once it has answered a later request, it knows the admin too.
  await gallery.admin.status(url);
  for (const pod of gallery.pods('access')) pod.freeze();
  try {
    await new Promise((resolve) => change.end('{"public":true}', resolve));
    // Each answer of the gateway shows that it has read what was sent to it before.
    const ended = await apiRequestsEnded();
    await fetch(`${origin}/healthz`);
    change.destroy();
    await until('the gateway to hear that the admin left', async () => (await apiRequestsEnded()) > ended);
    await fetch(`${origin}/healthz`);
  } finally {
    for (const pod of gallery.pods('access')) pod.thaw();
  }
}

export function lateChangeTest(world) {
  test('a change that its admin gave up on is not made when access comes back', async () => {
    const { gallery, albums } = world();
    const [album] = albums;
    await decide(world(), album, {});
    const changesEnded = () => countOf(gallery.pods('access'), /^vitrine_rpc_seconds_count.*SetPolicy/);
    const before = await changesEnded();
    // Tried again if the change did not get as far as access, since that would prove nothing.
    await until('access to end an abandoned change', async () => {
      await abandonChange(gallery, album);
      return (await changesEnded()) > before;
    });
    expect(await policyNow(world(), album)).toMatchObject(policyOf({}));
  });
}
