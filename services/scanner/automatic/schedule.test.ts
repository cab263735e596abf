import { loadSettings } from '../../platform/settings/load.js';
import { isWatching, scannerSettings } from '../settings.js';
import { mayStart, ScanSchedule } from './schedule.js';

const DAY = 86_400;

/** Plays `seconds` of a gallery whose scans take no time and end in `state`. Gives the second of each scan. */
function scansIn(seconds, happen, { state = () => 'DONE', periodic = false } = {}) {
  const schedule = new ScanSchedule(periodic, 0);
  const scans = [];
  for (let now = 1000; now <= seconds * 1000; now += 1000) {
    happen(schedule, now);
    const reason = schedule.reason(now);
    if (!reason || !mayStart(scans.slice(0, 12), reason, now)) continue;
    schedule.noteScan(now, reason);
    scans.unshift({ state: `SCAN_STATE_${state(now)}`, startedAt: now, finishedAt: now });
  }
  return scans.map(({ startedAt }) => startedAt / 1000).reverse();
}

test('a copy is scanned once, when it has gone quiet', () => {
  expect(scansIn(600, (schedule, now) => now <= 30_000 && schedule.noteChange(now))).toEqual([33]);
});

test('a sync that never goes quiet is scanned every two minutes', () => {
  expect(scansIn(400, (schedule, now) => schedule.noteChange(now))).toEqual([121, 242, 363]);
});

test('a miss is scanned at once, and a visitor who repeats it gets ever fewer scans', () => {
  const scans = scansIn(DAY, (schedule) => schedule.noteMiss());
  expect(scans.slice(0, 4)).toEqual([1, 61, 181, 421]);
  expect(scans.at(-1) - scans.at(-2)).toBe(3600);
});

test('a miss that comes too soon is scanned later, and one after a calm at once', () => {
  const misses = [1, 10, 5000, 5010];
  expect(scansIn(6000, (schedule, now) => misses.includes(now / 1000) && schedule.noteMiss())).toEqual([
    1, 61, 5000, 5060,
  ]);
});

test('with no events there is a scan every hour', () => {
  expect(scansIn(8000, () => undefined, { periodic: true })).toEqual([30, 3630, 7230]);
});

test.each(['HELD', 'FAILED'])(
  'a day of changes and misses gives a dozen scans at most that end %s',
  (state) => {
    function happen(schedule, now) {
      if (now % 10_000 === 0) schedule.noteChange(now);
      schedule.noteMiss();
    }
    expect(scansIn(DAY, happen, { state: () => state, periodic: true }).length).toBeLessThanOrEqual(12);
  },
);

test('the wait ends with a scan that succeeds, and none starts while one runs', () => {
  const failed = Array(8).fill({ state: 'SCAN_STATE_FAILED', startedAt: 1, finishedAt: 1 });
  const after = (state, finishedAt) =>
    mayStart([{ state, startedAt: 2, finishedAt }, ...failed], 'change', 60_000);
  expect([after('SCAN_STATE_HELD', 3), after('SCAN_STATE_DONE', 3), after('SCAN_STATE_RUNNING', 0)]).toEqual([
    false,
    true,
    false,
  ]);
});

test.each([
  [{}, true],
  [{ GALLERY_WATCH: 'false' }, false],
  [{ GALLERY_SCAN_INTERVAL: '900' }, true],
  [{ GALLERY_SCAN_INTERVAL: '0' }, false],
  [{ GALLERY_SCAN_INTERVAL: '0', GALLERY_WATCH: 'true' }, true],
])('with %j, watching is %s', (variables, watching) => {
  expect(isWatching(loadSettings(scannerSettings, variables))).toBe(watching);
});
