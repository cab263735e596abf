export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}

/** Takes each measure `count` times, in turn so that a slow spell hits them all, and gives their medians. */
export async function medians(count, measures) {
  const taken = Object.fromEntries(Object.keys(measures).map((name) => [name, []]));
  for (let round = 0; round < count; round++) {
    for (const [name, measure] of Object.entries(measures)) taken[name].push(await measure(round));
  }
  return Object.fromEntries(Object.entries(taken).map(([name, values]) => [name, middleOf(values)]));
}

/** The median of numbers, or of each field of records. */
function middleOf(values) {
  if (typeof values[0] === 'number') return median(values);
  return Object.fromEntries(
    Object.keys(values[0]).map((key) => [key, median(values.map((each) => each[key]))]),
  );
}

const shown = (value) => value.toLocaleString('en', { maximumSignificantDigits: 3 });

export const atLeast = (limit) => ({ text: `at least ${shown(limit)}`, holds: (value) => value >= limit });
export const atMost = (limit) => ({ text: `at most ${shown(limit)}`, holds: (value) => value <= limit });

/** Prints a figure as it is measured. One that misses its target fails the run. */
export function report(name, value, unit, target) {
  const missed = target && !target.holds(value);
  if (missed) process.exitCode = 1;
  const verdict = target ? `${target.text.padEnd(16)}${missed ? 'MISSED' : 'met'}` : '';
  console.log(`  ${name.padEnd(66)}${shown(value).padStart(9)} ${unit.padEnd(7)}${verdict}`.trimEnd());
}

/** A figure at both sizes of library. The target is for their ratio. */
export function reportGrowth(name, { usual, large }, unit, target) {
  report(`${name}: 100,000 photos`, usual, unit);
  report(`${name}: 1,000,000 photos`, large, unit);
  report('  against 100,000', large / usual, 'times', target);
}
