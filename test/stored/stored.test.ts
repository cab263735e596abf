import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageFile } from '../../services/platform/package-files.js';
import { expectDecisions } from '../support/decisions.js';
import { folderLibrary, removeFolder, temporaryFolder } from '../support/files.js';
import { describeWith } from '../support/servers/describe-with.js';
import { startMongo } from '../support/servers/mongodb.js';
import { MONGODB } from '../support/servers/programs.js';
import { startStandalone } from '../support/standalone.js';
import { copyDataFolder, fillDatabase } from './load.js';
import { expectTreeDecisions } from './tree-decisions.js';

const FIXTURES = packageFile('test/fixtures/stored');

const SETS = readdirSync(FIXTURES).filter((name) => existsSync(join(FIXTURES, name, 'decided.json')));

describe.each(SETS)('what was stored as %s', (name) => {
  const read = (file) => readFileSync(join(FIXTURES, name, file), 'utf8');
  const { decided, photos } = JSON.parse(read('decided.json'));
  const files = Object.fromEntries(
    Object.entries(photos).map(([key, text]) => [key, Buffer.from(text, 'base64')]),
  );
  let root, library, gallery, mongo;

  beforeEach(async () => {
    root = temporaryFolder();
    library = folderLibrary(join(root, 'photos'));
    await library.put(files);
    await library.remove('2022-07-03 Gone');
  });
  afterEach(async () => {
    await gallery?.stop();
    await mongo?.stop();
    removeFolder(root);
  });

  async function expectAll() {
    await expectDecisions(gallery, files, decided);
    if (decided.tree) await expectTreeDecisions(gallery, decided.tree);
  }

  test('opens whole as a data folder', async () => {
    const data = join(root, 'data');
    copyDataFolder(join(FIXTURES, name), data, library.root);
    gallery = await startStandalone({ photos: library.root, env: { GALLERY_DATA: data } });
    await expectAll();
  });

  test('opens whole as a backup', async () => {
    gallery = await startStandalone({ photos: library.root });
    expect(await gallery.cli(['restore', join(FIXTURES, name, 'backup.jsonl.gz')])).toMatchObject({
      status: 0,
    });
    await expectAll();
  });

  describeWith([MONGODB], 'in MongoDB', () => {
    test('opens whole', async () => {
      mongo = await startMongo();
      const url = await mongo.newDatabase();
      await fillDatabase(join(FIXTURES, name), url);
      gallery = await startStandalone({ photos: library.root, env: { GALLERY_MONGODB_URL: url } });
      await expectAll();
    });
  });
});
