import { readdirSync } from 'node:fs';
import { packageFile } from '../../services/platform/package-files.js';

/**
 * Each file in suites/ exports, as its default, a function that declares tests on a running gallery.
 * They share that gallery, so each keeps to folders, users and groups of its own.
 */
export async function loadSuites() {
  const suites = [];
  for (const file of readdirSync(packageFile('test/e2e/suites')).sort()) {
    const name = file.replace(/\.ts$/, '');
    suites.push([name, (await import(`./suites/${name}.js`)).default]);
  }
  return suites;
}
