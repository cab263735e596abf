// npm run test:install. npm clones this repository, so it tests the last commit and not the working tree.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packageFile } from '../../services/platform/package-files.js';
import { removeFolder, temporaryFolder } from '../support/files.js';
import { expectToServe, npm } from '../support/installed.js';

const root = temporaryFolder();
afterAll(() => removeFolder(root));

const url = `git+${pathToFileURL(packageFile('.'))}`;

test.each([
  ['into a project', [], 'node_modules/.bin/vitrine'],
  ['globally', ['--global'], 'bin/vitrine'],
  ['globally with --install-links', ['--global', '--install-links'], 'bin/vitrine'],
])(
  'serves a gallery when it is installed from a git URL %s',
  async (name, flags, command) => {
    const home = join(root, name);
    mkdirSync(join(home, 'lib'), { recursive: true });
    writeFileSync(join(home, 'package.json'), '{}');
    const prefix = flags.includes('--global') ? ['--prefix', home] : [];
    npm(home, 'install', '--prefer-offline', '--no-audit', '--loglevel=error', ...flags, ...prefix, url);
    await expectToServe(join(home, command), home);
  },
  900_000,
);
