// Keeps what this release stores as a new folder of test/fixtures/stored: npm run fixture -- NAME
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Libsql from 'libsql';
import mongoose from 'mongoose';
import { packageFile } from '../../services/platform/package-files.js';
import { decidedPhotos, decideEverything } from '../support/decisions.js';
import { startMongo } from '../support/servers/mongodb.js';
import { startStandalone } from '../support/standalone.js';
import { decideOnTree, treePhotos } from './tree-decisions.js';

const folder = packageFile(`test/fixtures/stored/${process.argv[2] ?? ''}`);
if (!process.argv[2] || existsSync(folder)) throw new Error('Name a new folder: a fixture never changes.');
mkdirSync(join(folder, 'data'), { recursive: true });
const save = (name, value) => writeFileSync(join(folder, name), `${JSON.stringify(value, null, 1)}\n`);
const backup = join(folder, 'backup.jsonl.gz');

const files = { ...(await decidedPhotos()), ...(await treePhotos()) };
const gallery = await startStandalone({ files });
const decided = { ...(await decideEverything(gallery)), tree: await decideOnTree(gallery) };
await gallery.cli(['backup', backup]);
await gallery.process().stop();
for (const name of ['access.db', 'catalog.db']) {
  const database = new Libsql(join(gallery.data, name));
  database.prepare('VACUUM INTO ?').run([join(folder, 'data', name)]);
}
save('data/gallery.json', {
  ...JSON.parse(readFileSync(join(gallery.data, 'gallery.json'), 'utf8')),
  photos: '/photos',
});
await gallery.stop();
const photos = Object.fromEntries(
  Object.entries(files).map(([key, bytes]) => [key, bytes.toString('base64')]),
);
save('decided.json', { decided, photos });

const mongo = await startMongo();
const url = await mongo.newDatabase();
const onMongo = await startStandalone({ files, env: { GALLERY_MONGODB_URL: url } });
await onMongo.library.remove('2022-07-03 Gone');
await onMongo.cli(['restore', backup]);
await onMongo.stop();
const connection = await mongoose.createConnection(url).asPromise();
const collections = {};
for (const { name } of await connection.listCollections())
  collections[name] = await connection.collection(name).find().toArray();
save('mongodb.json', mongoose.mongo.BSON.EJSON.serialize(collections, { relaxed: false }));
await connection.close();
await mongo.stop();
