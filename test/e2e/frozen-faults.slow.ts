import { setTimeout as pause } from 'node:timers/promises';
import { CLUSTER } from '../support/cluster.js';
import { describeWith } from '../support/servers/describe-with.js';
import { createDice } from './faults/dice.js';
import { LEASE_MS } from './faults/model.js';
import { prepareVisit } from './faults/outages.js';
import { untilRecovered } from './faults/storm.js';
import { startClusterWorld, useWorld } from './faults/worlds.js';

/** What is frozen, and what a visitor then gets in place of a 200. */
const FROZEN = {
  S3: [({ servers }) => [servers.s3], () => ({ cold: 503, original: 503, archive: 'cut' })],
  'NATS, the scanner, the resizer and export': [
    ({ pods }) => ['nats', 'scanner', 'resizer', 'export'].flatMap(pods),
    () => ({ cold: 503, archive: 503 }),
  ],
  catalog: [({ pods }) => pods('catalog'), (all) => all(503)],
  'the database': [({ servers }) => [servers.mongodb], (all) => all(503)],
};

// Each part stays frozen until every request has had its answer, so that only a deadline can have ended it.
describeWith(CLUSTER, 'deadlines', () => {
  const world = useWorld(startClusterWorld);
  const names = Object.keys(FROZEN).filter(
    (name) => name !== 'the database' || !process.env.TEST_MONGODB_URL,
  );
  test.each(names)(
    'every request is answered with %s frozen',
    async (name) => {
      const { gallery } = world();
      const [victimsOf, refused] = FROZEN[name];
      const { visit, all } = await prepareVisit(world());
      for (const victim of victimsOf(gallery)) victim.freeze();
      await pause(LEASE_MS);
      const from = performance.now();
      const answers = await visit();
      process.stdout.write(
        `With ${name} frozen, the last answer took ${Math.round(performance.now() - from)} ms\n`,
      );
      for (const victim of victimsOf(gallery)) victim.thaw();
      await untilRecovered(world(), createDice(0));
      expect(answers).toEqual({ ...all(200), ...refused(all) });
    },
    300_000,
  );
});
