import { EventEmitter } from 'node:events';

/** What a run found and counted. Actors also announce their work on it, for the faults that are timed into that. */
export function createLedger() {
  const startedAt = performance.now();
  const clock = () => `${((performance.now() - startedAt) / 1000).toFixed(2)} s`;
  const ledger = Object.assign(new EventEmitter(), {
    violations: [],
    counts: {},
    longest: {},
    /** The faults in force. */
    faults: new Set(),
    count: (what) => void (ledger.counts[what] = (ledger.counts[what] ?? 0) + 1),
    time: (what, ms) => void (ledger.longest[what] = Math.round(Math.max(ledger.longest[what] ?? 0, ms))),
    violation(kind, detail) {
      const faults = [...ledger.faults].join(' + ') || 'no fault';
      if (ledger.violations.length < 50)
        ledger.violations.push(`${kind} at ${clock()}, with ${faults}: ${detail}`);
    },
    summary: () =>
      [
        `Ran for ${clock()}`,
        ...Object.entries(ledger.counts)
          .map(([what, count]) => `${what}: ${count}`)
          .sort(),
        ...Object.entries(ledger.longest)
          .map(([what, ms]) => `longest ${what}: ${ms} ms`)
          .sort(),
      ].join('\n'),
  });
  return ledger;
}
