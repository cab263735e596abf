import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout as pause } from 'node:timers/promises';
import { until } from '../../support/wait.js';
import { policyOf } from './collection.js';
import { LEASE_MS } from './model.js';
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
      expect(await policyNow(world(), album)).toEqual(policy);
    }
  });
}

export function lateChangeTest(world) {
  test('a change that its admin gave up on is not made when access comes back', async () => {
    const { gallery, albums } = world();
    const [album] = albums;
    await decide(world(), album, {});
    // The gateway knows the admin and has taken the request before access stalls, and the body comes after.
    const leaving = new AbortController();
    const body = new TransformStream();
    const writer = body.writable.getWriter();
    const url = `${gallery.gatewayUrls[0]}/api/v1/albums/${album.id}/policy`;
    const init = { method: 'PUT', body: body.readable, duplex: 'half', signal: leaving.signal };
    const asked = gallery.admin.request(url, init).catch(() => undefined);
    await writer.write(Buffer.from('{"public":'));
    await pause(LEASE_MS / 2);
    for (const pod of gallery.pods('access')) pod.freeze();
    try {
      await writer.write(Buffer.from('true}'));
      await writer.close();
      await pause(LEASE_MS / 2);
      leaving.abort();
      await asked;
      // Answered after the gateway has heard that the admin left.
      await fetch(`${gallery.gatewayUrls[0]}/healthz`);
      await pause(LEASE_MS / 2);
    } finally {
      for (const pod of gallery.pods('access')) pod.thaw();
    }
    await pause(LEASE_MS / 2);
    expect(await policyNow(world(), album)).toEqual(policyOf({}));
  });
}
