import { newAlerts } from './admin-alerts.js';

/** Oldest first, with ids from 1. */
const scansOf = (states) =>
  states
    .split(' ')
    .map((state, index) => ({
      id: index + 1,
      state: `SCAN_STATE_${state.replace('?', '').toUpperCase()}`,
      code: '',
      options: { dryRun: state.endsWith('?') },
    }))
    .reverse();

test.each([
  ['done held', 1, 2],
  ['done held running', 1, 2],
  ['done held held', 2, undefined],
  ['done held failed', 2, 3],
  ['held done held', 1, 3],
  ['done held done', 1, undefined],
  ['done held?', 1, undefined],
])('of the scans %s, told up to %i, the one to tell is %s', (states, scanId, expected) => {
  expect(newAlerts([], scansOf(states), { reviewAt: 0, scanId }).scan?.id).toBe(expected);
});
