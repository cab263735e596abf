import TestSequencer from '@jest/test-sequencer';

/** Jest starts with the largest files until it has timed a run. These are short, and take long. */
const FIRST = /test\/(e2e\/(cluster|standalone|faults|agreement|package)|scanning\/[\w-]*owner)\.test/;

export default class LongestFirst extends TestSequencer {
  async sort(tests) {
    const sorted = await super.sort(tests);
    return sorted.toSorted((a, b) => Number(FIRST.test(b.path)) - Number(FIRST.test(a.path)));
  }
}
