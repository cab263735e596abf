// Puts a set of test/fixtures/stored where a gallery will find it.
import { cpSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import mongoose from 'mongoose';

export function copyDataFolder(set, data, photos) {
  cpSync(join(set, 'data'), data, { recursive: true });
  const file = join(data, 'gallery.json');
  writeFileSync(file, readFileSync(file, 'utf8').replace('"/photos"', JSON.stringify(realpathSync(photos))));
}

export async function fillDatabase(set, url) {
  const connection = await mongoose.createConnection(url).asPromise();
  const text = readFileSync(join(set, 'mongodb.json'), 'utf8');
  const collections = mongoose.mongo.BSON.EJSON.parse(text, { relaxed: false });
  for (const [name, documents] of Object.entries(collections)) {
    if (documents.length > 0) await connection.collection(name).insertMany(documents);
  }
  await connection.close();
}
