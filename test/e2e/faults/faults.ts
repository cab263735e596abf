import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { fillBucket, fillFolder } from './full-cache.js';
import { MOMENTS } from './moments.js';

// A fault has a `name`, the `parts` that no other fault may touch meanwhile, and a `run` that breaks
// something and mends it. Mending is only what Kubernetes or an operator would do: start it again, or make room.

const SERVICES = ['gateway', 'access', 'catalog', 'scanner', 'resizer', 'export'];

/** Mostly past the lease, and at times past the deadlines of calls. */
const hold = (dice) => pause(dice.chance(0.15) ? dice.between(3000, 6000) : dice.between(100, 2000));

const ending = (signal) => async (victims, dice) => {
  await Promise.all(victims.map((victim) => victim.kill(signal)));
  await hold(dice);
  await Promise.all(victims.map((victim) => victim.start()));
};

const WAYS = {
  kill: ending('SIGKILL'),
  stop: ending('SIGTERM'),
  async freeze(victims, dice) {
    for (const victim of victims) victim.freeze();
    await hold(dice);
    for (const victim of victims) victim.thaw();
  },
};

/** `victims` chooses the processes. */
function strike(way, label, part, victims, moment) {
  const now = (_world, dice) => WAYS[way](victims(dice), dice);
  if (!moment) return { name: `${way} ${label}`, parts: [part], run: now };
  return {
    name: `${way} ${label} in ${moment}`,
    parts: moment === 'a render' ? [part, 'cache', 'S3'] : [part],
    run: (world, dice) => MOMENTS[moment](world, dice, () => now(world, dice)),
  };
}

function cacheFaults(fill) {
  const parts = ['cache', 'S3'];
  async function whileFull(world, dice) {
    await world.emptyCache();
    const undo = await fill(dice);
    await hold(dice);
    await undo();
  }
  return [
    { name: 'empty the cache', parts, run: (world) => world.emptyCache() },
    { name: 'fill the cache', parts, run: whileFull },
  ];
}

export function clusterFaults(cluster) {
  const { mongodb, nats, s3 } = cluster.servers;
  const one = (way, name, moment) =>
    strike(way, `one ${name}`, name, (dice) => [dice.pick(cluster.pods(name))], moment);
  const every = (way, name, moment) => strike(way, `every ${name}`, name, () => cluster.pods(name), moment);
  const server = (way, name, victim, moment) => strike(way, name, name, () => [victim], moment);
  const database = (way, moment) => server(way, 'the database', mongodb, moment);
  const nginxCache = join(cluster.pods('nginx')[0].folder, 'nginx/renditions');
  return [
    ...SERVICES.flatMap((name) => [one('kill', name), one('freeze', name), every('kill', name)]),
    every('kill', 'nginx'),
    ...['scanner', 'catalog', 'access'].map((name) => every('kill', name, 'a scan')),
    every('kill', 'resizer', 'a render'),
    every('kill', 'export', 'an archive'),
    ...['gateway', 'access'].map((name) => every('kill', name, 'a bulk change')),
    // The server of TEST_MONGODB_URL is not ours to break.
    ...(mongodb.kind === 'external'
      ? []
      : [
          ...Object.keys(WAYS).map((way) => database(way)),
          database('kill', 'a bulk change'),
          database('kill', 'a scan'),
        ]),
    ...Object.keys(WAYS).map((way) => server(way, 'NATS', nats)),
    { name: 'wipe NATS', parts: ['NATS'], run: () => nats.wipe() },
    server('freeze', 'S3', s3),
    server('kill', 'S3', s3),
    ...cacheFaults(() => fillBucket(cluster)),
    {
      name: "fill nginx's disk",
      parts: ['cache', 'nginx'],
      run: async (_world, dice) => hold(dice).then(await fillFolder(nginxCache)),
    },
  ];
}

export function standaloneFaults(gallery) {
  const signal = (name) => () => gallery.process().child.kill(name);
  const process = {
    kill: (name) => gallery.process().stop(name),
    start: () => gallery.restart(),
    freeze: signal('SIGSTOP'),
    thaw: signal('SIGCONT'),
  };
  const whole = (way, moment) => strike(way, 'the gallery', 'gallery', () => [process], moment);
  return [
    ...Object.keys(WAYS).map((way) => whole(way)),
    ...Object.keys(MOMENTS).map((moment) => whole('kill', moment)),
    ...cacheFaults((dice) => fillFolder(join(gallery.data, 'cache'), dice.pick([0, 1, 4]))),
  ];
}

export function mailFaults(gallery, smtp) {
  const server = strike('stop', 'the mail server', 'SMTP', () => [{ kill: smtp.stop, start: smtp.start }]);
  if (gallery.form !== 'cluster') return [server];
  return [
    server,
    ...['kill', 'freeze'].map((way) =>
      strike(way, 'one mail', 'mail', (dice) => [dice.pick(gallery.pods('mail'))]),
    ),
    strike('kill', 'every mail', 'mail', () => gallery.pods('mail')),
  ];
}
