import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import mongoose from 'mongoose';
import { removeFolder, temporaryFolder } from '../support/files.js';
import { CHART } from '../support/kubernetes/chart.js';
import { describeWith } from '../support/servers/describe-with.js';
import { cachedFolder, fromCondaForge, runStep } from '../support/servers/install.js';
import { freePort, isListening } from '../support/servers/ports.js';
import { need } from '../support/servers/programs.js';
import { createServerProcess } from '../support/servers/server.js';
import { until } from '../support/wait.js';

const MONGOD = need('mongod 7', 'Put micromamba on PATH.', () =>
  dirname(fromCondaForge('mongod', 'mongodb=7')),
);
const MONGOSH = need('mongosh', 'It comes from npm.', () => {
  const install = (folder) =>
    runStep('npm', ['install', '--ignore-scripts', '--prefix', folder, 'mongosh@2.12.0']);
  return join(cachedFolder('mongosh', ['2.12.0'], install), 'node_modules/.bin');
});

describeWith([MONGOD, MONGOSH], "the bundled MongoDB's script", () => {
  const folder = temporaryFolder();
  let port, server;
  beforeAll(async () => {
    port = await freePort();
    const local = {
      '/data/db': join(folder, 'db'),
      '/files': join(CHART, 'files'),
      '0.0.0.0': '127.0.0.1',
      27017: port,
      27018: await freePort(),
    };
    const script = readFileSync(join(CHART, 'files/mongodb.sh'), 'utf8');
    writeFileSync(
      join(folder, 'mongodb.sh'),
      script.replace(/\/data\/db|\/files|0\.0\.0\.0|2701[78]/g, (text) => local[text]),
    );
    mkdirSync(local['/data/db']);
  });
  afterEach(() => server.kill());
  afterAll(() => removeFolder(folder));

  function serverWith(password) {
    const env = {
      PATH: [MONGOD.path(), MONGOSH.path(), process.env.PATH].join(delimiter),
      HOME: folder,
      // In a container, it sends none anyway.
      MONGOSH_FORCE_DISABLE_TELEMETRY_FOR_TESTING: '1',
      PASSWORD: password,
      ROOT_PASSWORD: `root${password}`,
    };
    return createServerProcess({
      command: 'sh',
      args: [join(folder, 'mongodb.sh')],
      env,
      ready: () => isListening(port),
    });
  }

  async function asUser(credentials, use, query = '') {
    const url = `mongodb://${credentials}127.0.0.1:${port}/vitrine${query}`;
    const connection = await mongoose.createConnection(url).asPromise();
    return use(connection.collection('notes')).finally(() => connection.close());
  }
  const count = (notes) => notes.countDocuments();

  test('makes the users although its first starts were killed', async () => {
    server = serverWith('first');
    for (const moment of ['Opening WiredTiger', 'Waiting for connections']) {
      const seen = server.logs().length;
      server.launch();
      await until(moment, () => server.logs().slice(seen).includes(moment));
      await server.kill();
    }
    await server.start();
    await asUser('vitrine:first@', (notes) => notes.insertOne({}, { writeConcern: { j: true } }));
    await expect(asUser('', count)).rejects.toThrow(/requires authentication/);
  });

  test('takes new passwords, and keeps the data', async () => {
    server = serverWith('second');
    await server.start();
    expect(await asUser('vitrine:second@', count)).toBe(1);
    expect(await asUser('root:rootsecond@', count, '?authSource=admin')).toBe(1);
    await expect(asUser('vitrine:first@', count)).rejects.toThrow(/Authentication failed/);
    expect(server.logs()).not.toContain('rootsecond');
    expect(await server.kill('SIGTERM')).toBe(0);
  });
});
