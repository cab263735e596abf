import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageFile } from '../../services/platform/package-files.js';
import { removeFolder, temporaryFolder } from '../support/files.js';
import { expectToServe, npm } from '../support/installed.js';

const root = temporaryFolder();
afterAll(() => removeFolder(root));

test('the packed package serves a gallery when it is installed outside the checkout', async () => {
  const [{ filename }] = JSON.parse(npm(packageFile('.'), 'pack', '--json', '--pack-destination', root));
  const home = join(root, 'installed');
  mkdirSync(home);
  writeFileSync(join(home, 'package.json'), '{}');
  npm(home, 'install', '--prefer-offline', '--ignore-scripts', '--no-audit', join(root, filename));
  await expectToServe(join(home, 'node_modules/.bin/vitrine'), home);
}, 400_000);
