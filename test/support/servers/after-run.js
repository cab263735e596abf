import { readFileSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';

/** Says which suites did not run, and why. Jest calls it after its own summary, so these are the last lines. */
export default function afterRun() {
  const file = process.env.TEST_SKIPS_FILE;
  const lines = readFileSync(file, 'utf8').split('\n').filter(Boolean);
  rmSync(dirname(file), { recursive: true });
  const suitesByReason = new Map();
  for (const { name, reasons } of lines.map((line) => JSON.parse(line))) {
    for (const reason of reasons) suitesByReason.set(reason, [...(suitesByReason.get(reason) ?? []), name]);
  }
  const outcome = process.env.CI === 'true' ? 'Failed, because CI=true' : 'Skipped';
  for (const [reason, suites] of suitesByReason)
    console.error(`\n${reason}\n  ${outcome}: ${suites.join('; ')}`);
}
