import { setTimeout as pause } from 'node:timers/promises';
import { until } from '../../support/wait.js';
import { policyOf } from './collection.js';
import { createDice } from './dice.js';
import { fillBucket } from './full-cache.js';
import { inspect } from './inspect.js';
import { LEASE_MS } from './model.js';
import { untilRecovered } from './storm.js';
import { rendition, requestsFor } from './visitors.js';

/** Sets an album's policy, and tells the model. */
export async function decide({ gallery }, album, given) {
  const confirm = album.policy.propose(policyOf(given));
  await until('the change', () => gallery.admin.api('PUT', `/albums/${album.id}/policy`, given));
  confirm();
}

/** Gives `relative` a photo of which one rendition is cached, and what asks for it in every way at once. */
export async function prepareVisit(world) {
  const photo = world.photos.find(({ role }) => role === 'plain');
  await decide(world, photo.album, { users: ['relative'] });
  await world.emptyCache();
  const requests = requestsFor(world, photo);
  async function visit(asked = { ...requests, cold: rendition(photo, 'tile') }) {
    const answers = Object.entries(asked).map(async ([name, request]) => {
      const { status, outcome } = await inspect(world, world.viewer('relative'), request);
      return [name, outcome === 'whole' ? status : outcome];
    });
    return Object.fromEntries(await Promise.all(answers));
  }
  const all = (status) =>
    Object.fromEntries([...Object.keys(requests), 'cold'].map((name) => [name, status]));
  await until('the grant', async () =>
    Object.values(await visit(requests)).every((status) => status === 200),
  );
  return { photo, visit, all };
}

/** What a visitor gets while one part of the cluster is away. */
export function outagesSuite(world) {
  const pods = (name) => world().gallery.pods(name);
  let photo, visit, all;

  beforeEach(async () => ({ photo, visit, all } = await prepareVisit(world())));
  afterEach(async () => {
    await Promise.all(pods().map((pod) => pod.start()));
    await untilRecovered(world(), createDice(0));
  });

  const kill = (...names) => Promise.all(names.flatMap(pods).map((pod) => pod.kill()));
  const expectVisit = (expected) => until('the visit', async () => !expect(await visit()).toEqual(expected));

  test('as NATS, the scanner, export and the resizer go, all else works and stays ready', async () => {
    await kill('nats', 'scanner', 'export');
    await expectVisit({ ...all(200), archive: 503 });
    await kill('resizer');
    await expectVisit({ ...all(200), archive: 503 });
    const { status } = await inspect(world(), world().viewer('relative'), rendition(photo, 'standard'));
    expect(status).toBe(503);
    for (const pod of pods().filter((each) => each.isRunning())) await until(pod.component, pod.isReady);

    await decide(world(), photo.album, {});
    await pause(LEASE_MS);
    expect(await visit()).toMatchObject({ album: 404, photo: 404, rendition: 404, original: 404 });
  });

  test('with access frozen, nothing is served once the lease has run out', async () => {
    for (const pod of pods('access')) pod.freeze();
    await pause(LEASE_MS);
    const answers = await visit();
    for (const pod of pods('access')) pod.thaw();
    expect(answers).toEqual(all(503));
  });

  test('with the cache bucket full, only a rendition that is not in it is refused', async () => {
    const makeRoom = await fillBucket(world().gallery);
    await expectVisit({ ...all(200), cold: 503 }).finally(makeRoom);
  });
}
