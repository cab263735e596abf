import { CLUSTER } from '../support/cluster.js';
import { describeWith } from '../support/servers/describe-with.js';
import { abandonedBodyTest, lateChangeTest } from './faults/abandoned.js';
import { clusterFaults, standaloneFaults } from './faults/faults.js';
import { floodsSuite } from './faults/floods.js';
import { outagesSuite } from './faults/outages.js';
import { storm } from './faults/storm.js';
import { startClusterWorld, startStandaloneWorld, useWorld } from './faults/worlds.js';

const SEED = Number(process.env.TEST_SEED ?? 1);
const STORM_MS = 600_000;

function shortStorm(world, faultsOf, names) {
  test(
    `nothing leaks and nothing is lost in ${names.length} faults, with TEST_SEED=${SEED}`,
    async () => {
      const faults = faultsOf(world().gallery).filter(({ name }) => names.includes(name));
      await storm(world(), { faults, count: faults.length, seed: SEED });
      expect(world().ledger.counts.faults).toBe(faults.length);
    },
    STORM_MS,
  );
}

describe('the standalone gallery', () => {
  const world = useWorld(startStandaloneWorld);
  abandonedBodyTest(world);
  shortStorm(world, standaloneFaults, [
    'kill the gallery in a scan',
    'kill the gallery in a bulk change',
    'kill the gallery in a render',
    'empty the cache',
    'fill the cache',
  ]);
});

describeWith(CLUSTER, 'the cluster', () => {
  const world = useWorld(startClusterWorld);
  describe('outages', () => outagesSuite(world));
  describe('floods', () => floodsSuite(world));
  lateChangeTest(world);
  shortStorm(world, clusterFaults, [
    'kill one gateway',
    'kill every catalog in a scan',
    'kill every export in an archive',
    'kill the database in a bulk change',
    'freeze one access',
    'freeze S3',
    'wipe NATS',
  ]);
});
