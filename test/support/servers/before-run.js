import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Makes the file in which every worker notes the suites that it skips. */
export default function beforeRun() {
  process.env.TEST_SKIPS_FILE = join(mkdtempSync(join(tmpdir(), 'vitrine-skips-')), 'skips');
  writeFileSync(process.env.TEST_SKIPS_FILE, '');
}
