import { appendFileSync } from 'node:fs';
import { messageOf } from '../../../services/platform/errors.js';

function lacking(needs) {
  return needs.flatMap((each) => {
    try {
      each.path();
      return [];
    } catch (error) {
      return [`${each.name} cannot be had: ${messageOf(error)}\n  ${each.howToGet}`];
    }
  });
}

/**
 * `describe`, for tests that need the programs of programs.ts. Where one cannot be had the tests are skipped,
 * or with CI=true fail, and the run's last lines say why.
 */
export function describeWith(needs, name, body) {
  const reasons = lacking(needs);
  if (reasons.length === 0) return describe(name, body);
  appendFileSync(process.env.TEST_SKIPS_FILE, `${JSON.stringify({ name, reasons })}\n`);
  if (process.env.CI !== 'true') return describe.skip(name, body);
  test(name, () => {
    throw new Error(reasons.join('\n'));
  });
}
