import { CLUSTER, startCluster } from '../support/cluster.js';
import { describeWith } from '../support/servers/describe-with.js';
import { startStandalone } from '../support/standalone.js';
import { createDice } from './faults/dice.js';
import { LONG_MS, print, SEED } from './faults/long-run.js';
import { interruptTransfers } from './faults/transfers.js';

function transfers(start, victimsOf) {
  test(
    `transfers that are killed show nothing private, and go through when run again, with TEST_SEED=${SEED}`,
    async () => {
      const ledger = await interruptTransfers(start, victimsOf, createDice(SEED));
      print(ledger);
      expect(ledger.violations).toEqual([]);
    },
    LONG_MS,
  );
}

describe('standalone', () => transfers(startStandalone, (gallery) => ({ 'the gallery': [gallery] })));

describeWith(CLUSTER, 'cluster', () =>
  transfers(
    (options) => startCluster({ ...options, replicas: 2 }),
    // No other service takes part in a transfer.
    ({ pods, servers: { mongodb } }) => ({
      ...Object.fromEntries(['gateway', 'access', 'catalog', 'scanner'].map((name) => [name, pods(name)])),
      ...(mongodb.kind !== 'external' && { 'the database': [mongodb] }),
    }),
  ),
);
