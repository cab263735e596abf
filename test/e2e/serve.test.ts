import { existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Libsql from 'libsql';
import { z } from 'zod';
import { createApiClient } from '../../services/cli/api-client.js';
import { findRunning } from '../../services/cli/data-folder.js';
import { folderLibrary, removeFolder, temporaryFolder } from '../support/files.js';
import { jpegs } from '../support/pictures.js';
import { launchVitrine, vitrine } from '../support/processes.js';
import { createVisitor } from '../support/visitor.js';

const root = temporaryFolder();
const photos = join(root, 'photos');
const library = folderLibrary(photos);
const servers = [];
const env = { GALLERY_PRERENDER: '[]' };

beforeAll(async () => library.put(await jpegs(['2023-01-31 Snow/a.jpg', '2023-01-31 Snow/b.jpg'])));
afterEach(() => Promise.all(servers.splice(0).map((server) => server.stop())));
afterAll(() => removeFolder(root));

async function serve(args, variables = {}) {
  const server = launchVitrine(['serve', '--port', '0', ...args], { env: { ...env, ...variables } });
  servers.push(server);
  await server.until('its first scan ended', () => /Problems: |The scan /.test(server.stdout));
  const url = /running at (\S+)\//.exec(server.stdout)[1];
  return Object.assign(server, { url, link: /http\S+\/link\/\S+/.exec(server.stdout)?.[0] });
}

async function albumNames(url, link) {
  const visitor = createVisitor(url);
  if (link) await visitor.post(link);
  return (await visitor.api('GET', '/albums')).albums.map(({ name }) => name);
}

async function refusal(args, variables = {}) {
  const { status, output } = await vitrine(['serve', '--port', '0', ...args], { env: variables });
  expect(status).toBe(1);
  expect(output.trim().split('\n')).toHaveLength(1);
  return output;
}

test('a first start prints a link for the admin, Ctrl-C stops it, and later starts print none', async () => {
  const data = ['--data', join(root, 'first')];
  const first = await serve([photos, ...data]);
  expect(await albumNames(first.url)).toEqual([]);
  expect(await albumNames(first.url, first.link)).toEqual(['Snow']);
  expect(await first.stop('SIGINT')).toBe(0);
  expect(first.output).toBe(first.stdout);

  const second = await serve([photos, ...data]);
  expect(second.link).toBeUndefined();
  expect(second.stdout).toContain('Photos: 2 unchanged');
  expect(await albumNames(second.url, (await vitrine(['link', 'admin', ...data])).stdout.trim())).toEqual([
    'Snow',
  ]);
  expect(readdirSync(photos, { recursive: true })).toHaveLength(3);

  await createApiClient(second.url, findRunning(data[1]).token).json('PUT', '/users/former', z.unknown(), {
    disabled: true,
  });
  expect(await vitrine(['link', 'former', ...data])).toMatchObject({
    status: 1,
    stdout: '',
    output: expect.stringContaining('is disabled'),
  });
});

test('a photo folder that cannot be used gets one sentence', async () => {
  const data = ['--data', join(root, 'unused')];
  expect(await refusal([join(root, 'nowhere'), ...data])).toMatch(/photo folder .*nowhere does not exist/);
  expect(await refusal([join(photos, '2023-01-31 Snow/a.jpg'), ...data])).toContain(
    'is a file, not a folder',
  );
  expect(existsSync(data[1])).toBe(false);
});

test('a data or cache folder inside the photos is refused, also through a link', async () => {
  symlinkSync(photos, join(root, 'alias'));
  expect(await refusal([photos, '--data', join(root, 'alias/data')])).toMatch(
    /data folder .* is inside the photo folder/,
  );
  expect(
    await refusal([photos, '--data', join(root, 'unused')], { GALLERY_CACHE_STORAGE: join(photos, 'cache') }),
  ).toMatch(/cache folder .* is inside the photo folder/);
  expect(readdirSync(photos)).toEqual(['2023-01-31 Snow']);
});

test('a busy port, a busy data folder and other photos than last time each get one sentence', async () => {
  const data = ['--data', join(root, 'busy')];
  const running = await serve([photos, ...data]);
  const { port } = new URL(running.url);
  expect(await refusal([photos, '--data', join(root, 'other'), '--port', port])).toContain(
    `Port ${port} on 127.0.0.1 is already in use`,
  );
  expect(await refusal([photos, ...data])).toContain('Another Vitrine is using the data folder');
  expect((await vitrine(['link', 'admin', ...data])).status).toBe(0);
  await running.stop('SIGKILL');
  expect((await vitrine(['scan', ...data])).output).toContain('No gallery is running');

  const elsewhere = join(root, 'elsewhere');
  mkdirSync(elsewhere);
  expect(await refusal([elsewhere, ...data])).toMatch(/to keep both galleries.*--data DIR.*--photos-moved/);
  const moved = await serve([elsewhere, ...data, '--photos-moved']);
  expect(moved.stdout).toContain('The scan is held');
});

test('data of a newer format is refused', async () => {
  const data = join(root, 'newer');
  mkdirSync(data);
  const database = new Libsql(join(data, 'access.db'));
  database.exec('PRAGMA user_version = 999');
  database.close();
  expect(await refusal([photos, '--data', data])).toMatch(/access\.db was written by a newer Vitrine/);
  writeFileSync(join(data, 'gallery.json'), '{"format": 999}');
  expect(await refusal([photos, '--data', data])).toMatch(/data folder .* was written by a newer Vitrine/);
});

test('wrong settings are reported together', async () => {
  const variables = { GALLERY_PATTERNS: '[["Photos", "(?P<a_year>"]]', GALLERY_DELIVERY: 'pigeon' };
  const { status, output } = await vitrine(['serve', photos, '--port', 'eighty'], { env: variables });
  expect(status).toBe(1);
  expect(output.match(/^ {2}- GALLERY_[A-Z]+/gm).sort()).toEqual([
    '  - GALLERY_DELIVERY',
    '  - GALLERY_PATTERNS',
    '  - GALLERY_PORT',
  ]);
});

test("the demo says how to name photos, and never mixes with the user's own gallery", async () => {
  const home = { HOME: join(root, 'home'), XDG_DATA_HOME: '', LOCALAPPDATA: join(root, 'home') };
  const cache = join(root, 'real-cache');
  const demo = await serve([], { ...home, GALLERY_CACHE_STORAGE: cache });
  expect(demo.stdout).toContain('vitrine serve ~/Pictures');
  expect(await albumNames(demo.url, demo.link)).toContain('A week at the lake');
  expect(existsSync(cache)).toBe(false);

  const real = await serve([photos], home);
  expect(real.stdout).toContain(`Data:   ${home.HOME}`);
  expect(await albumNames(real.url, real.link)).toEqual(['Snow']);
  expect(await albumNames(real.url, demo.link.replace(demo.url, real.url))).toEqual([]);
});

test('vitrine scan reports, and fails when it is held', async () => {
  const own = folderLibrary(join(root, 'changing'));
  const data = ['--data', join(root, 'changing-data')];
  await own.put(await jpegs(['2020 Old/a.jpg']));
  await serve([own.root, ...data]);
  await own.put({ ...(await jpegs(['2021 New/b.jpg'])), '2021 New/bad\u001b[2J.jpg': 'text' });

  const dry = await vitrine(['scan', '--dry-run', ...data]);
  expect(dry.stdout).toMatch(/Changes:\n {2}2021 New: .*nothing was changed/s);
  const real = await vitrine(['scan', ...data]);
  expect(real.status).toBe(0);
  expect(real.stdout).toContain('2021 New/bad\\x1b[2J.jpg: ');
  expect(real.stdout).toContain('Albums: 1 added. Photos: 1 added, 1 unchanged. Problems: 1.');

  await Promise.all([own.remove('2020 Old'), own.remove('2021 New')]);
  expect(await vitrine(['scan', ...data])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('--allow-removals'),
  });
  expect(await vitrine(['scan', '--allow-removals', ...data])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('Photos: 2 missing'),
  });
});
