import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageFile } from '../../services/platform/package-files.js';
import { folderLibrary, removeFolder, temporaryFolder } from '../support/files.js';
import { jpegs } from '../support/pictures.js';
import { launch } from '../support/processes.js';
import { createVisitor } from '../support/visitor.js';

const root = temporaryFolder();
let server;
afterAll(async () => {
  await server?.stop();
  removeFolder(root);
});

const npm = (cwd, ...args) => execFileSync('npm', args, { cwd, encoding: 'utf8', stdio: 'pipe' });

test('the packed package serves a gallery when it is installed outside the checkout', async () => {
  const [{ filename }] = JSON.parse(npm(packageFile('.'), 'pack', '--json', '--pack-destination', root));
  const home = join(root, 'installed');
  mkdirSync(home);
  writeFileSync(join(home, 'package.json'), '{}');
  npm(home, 'install', '--prefer-offline', '--ignore-scripts', '--no-audit', join(root, filename));
  await folderLibrary(join(home, 'photos')).put(await jpegs(['2023-01-31 Snow/a.jpg']));

  server = launch(
    join(home, 'node_modules/.bin/vitrine'),
    ['serve', 'photos', '--data', 'data', '--port', '0'],
    { cwd: home },
  );
  await server.until('its first scan ended', () => server.stdout.includes('Photos: 1 added'));
  const [link, url] = /(http\S+)\/link\/\S+/.exec(server.stdout);
  const admin = createVisitor(url);
  await admin.post(link);

  const index = await admin.text('/');
  expect(index).toContain('Snow');
  const parts = Array.from(index.matchAll(/"(\/(?:assets|resized)\/[^" ]+)"/g), ([, path]) => path);
  expect(parts).toEqual(
    expect.arrayContaining([expect.stringContaining('.css'), expect.stringContaining('/resized/')]),
  );
  for (const path of [...parts, '/admin/']) expect([path, await admin.status(path)]).toEqual([path, 200]);
}, 400_000);
