import { CLUSTER } from '../support/cluster.js';
import { describeWith } from '../support/servers/describe-with.js';
import { startSmtp } from '../support/servers/smtp.js';
import { clusterFaults, mailFaults, standaloneFaults } from './faults/faults.js';
import { LONG_MS, print, SEED } from './faults/long-run.js';
import { storm } from './faults/storm.js';
import { startClusterWorld, startStandaloneWorld, useWorld } from './faults/worlds.js';

const FAULTS = Number(process.env.TEST_FAULTS ?? 200);
const ON_STANDALONE = Math.floor(FAULTS / 5);

function longStorm(start, faultsOf, count) {
  let smtp;
  const world = useWorld(async () => ({ ...(await start((smtp = await startSmtp()))), smtp }));
  afterAll(() => smtp?.stop());
  test(
    `nothing leaks and nothing is lost in ${count} faults, with TEST_SEED=${SEED}`,
    async () => {
      const { gallery, ledger } = world();
      await storm(world(), {
        faults: [...faultsOf(gallery), ...mailFaults(gallery, smtp)],
        count,
        seed: SEED,
      }).finally(() => print(ledger));
      expect(ledger.counts.faults).toBe(count);
    },
    LONG_MS,
  );
}

describeWith(CLUSTER, 'cluster', () => longStorm(startClusterWorld, clusterFaults, FAULTS - ON_STANDALONE));
describe('standalone', () => longStorm(startStandaloneWorld, standaloneFaults, ON_STANDALONE));
