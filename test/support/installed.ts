import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { folderLibrary } from './files.js';
import { jpegs } from './pictures.js';
import { launch } from './processes.js';
import { createVisitor } from './visitor.js';

export const npm = (cwd, ...args) => execFileSync('npm', args, { cwd, encoding: 'utf8', stdio: 'pipe' });

/** Runs an installed `vitrine` in a folder, and expects pages, style sheets and a thumbnail from it. */
export async function expectToServe(command, cwd) {
  await folderLibrary(join(cwd, 'photos')).put(await jpegs(['2023-01-31 Snow/a.jpg']));
  const server = launch(command, ['serve', 'photos', '--data', 'data', '--port', '0'], { cwd });
  try {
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
  } finally {
    await server.stop();
  }
}
