import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Libsql from 'libsql';
import mongoose from 'mongoose';
import { startCatalog } from '../../services/catalog/index.js';
import { searchPhotos } from '../../services/catalog/photo-query.js';
import { openCatalogStore } from '../../services/catalog/store/open.js';
import { decodePhoto, encodePhoto } from '../../services/media/photo-record.js';
import { openMongo } from '../../services/platform/database/mongodb.js';
import { openSqlite } from '../../services/platform/database/sqlite.js';
import { packageFile } from '../../services/platform/package-files.js';
import { CATALOG } from '../../services/platform/rpc/contracts.js';
import { removeFolder, temporaryFolder } from '../support/files.js';
import { describeWith } from '../support/servers/describe-with.js';
import { startMongo } from '../support/servers/mongodb.js';
import { MONGODB } from '../support/servers/programs.js';
import { startRig } from '../support/services.js';
import { until } from '../support/wait.js';

const FIXTURE = packageFile('test/fixtures/stored/format-1');
const ALBUM = 900;
/** With the fixture's own photos, more than one batch. */
const IDS = Array.from({ length: 600 }, (_, index) => 1000 + index);
const CAPTIONED = IDS.filter((id) => id % 100 === 0);

const released = (id, caption = id % 100 === 0 ? 'squirrel' : '') => ({
  id,
  albumId: ALBUM,
  takenAt: `${id}-01-01T00:00:00`,
  missing: false,
  original: { key: `${id}.jpg` },
  media: { caption, keywords: [] },
});
const whole = (photo) => decodePhoto(encodePhoto(photo));
const found = async (store, words) => (await searchPhotos(store, words)).sort();

async function finishIndexing({ finder }) {
  while (await finder.indexOlderPhotos());
}

/** `old` is a database of format 1, which `write` adds photos to as the first release does. */
function upgrade(makeOld, replicas) {
  let old, stores;
  const open = async () => stores[stores.push(await openCatalogStore(old.database)) - 1];
  beforeEach(async () => {
    stores = [];
    old = await makeOld();
    await old.write(IDS.map((id) => released(id)));
  });
  afterEach(async () => {
    for (const store of stores) await store.close();
    await old.close();
  });

  test('searches stay right while it is indexed, across a restart and beside writes', async () => {
    const first = await open();
    expect(await found(first, 'quirr')).toEqual(CAPTIONED);
    expect(await first.photos.get([1000])).toEqual([whole(released(1000))]);
    expect(await first.finder.indexOlderPhotos()).toBe(true);
    await stores.pop().close();

    const store = await open();
    expect(await found(store, 'quirr')).toEqual(CAPTIONED);
    // One photo on each side of where the indexing stands.
    await store.photos.put([1000, 1500, 1599].map((id) => whole(released(id, 'heron'))));
    await store.photos.remove([1100, 1598]);
    const answers = async () => [await found(store, 'squirrel'), await found(store, 'heron')];
    const wanted = [
      [1200, 1300, 1400],
      [1000, 1500, 1599],
    ];
    expect(await answers()).toEqual(wanted);

    while (stores.length < replicas) await open();
    await Promise.all(stores.map(finishIndexing));
    expect(await answers()).toEqual(wanted);
    expect(await store.finder.indexOlderPhotos()).toBe(false);
    await expect(old.openAsReleased()).rejects.toThrow(
      /format \d+; this one reads up to 1\): upgrade Vitrine/,
    );
  });

  test('the service indexes it by itself', async () => {
    const rig = await startRig();
    try {
      await rig.add(startCatalog({ ...rig, database: old.database }));
      const store = await open();
      // The albums' indexes come last.
      await until('the indexes', async () => (await store.indexes.stamps()).length > 0);
      expect(await store.finder.indexOlderPhotos()).toBe(false);
      const query = { scope: { everything: true }, albumIds: [ALBUM], words: 'squirrel', limit: 10 };
      expect(await rig.peers.client(CATALOG).QueryPhotos(query)).toMatchObject({ photoIds: CAPTIONED });
    } finally {
      await rig.stop();
    }
  });

  if (replicas === 1) return;
  test('what a replica of the first release writes afterwards is found, and indexed too', async () => {
    const store = await open();
    await finishIndexing(store);
    await old.write([released(1000, 'heron')]);
    expect(await found(store, 'heron')).toEqual([1000]);
    expect(await store.finder.indexOlderPhotos()).toBe(true);
    await finishIndexing(store);
    expect(await found(store, 'heron')).toEqual([1000]);
  });
}

describe('a catalog of format 1 in SQLite', () => {
  upgrade(() => {
    const folder = temporaryFolder();
    const file = join(folder, 'catalog.db');
    copyFileSync(join(FIXTURE, 'data/catalog.db'), file);
    return {
      database: { kind: 'sqlite', folder },
      write(photos) {
        const database = new Libsql(file);
        database.exec('BEGIN');
        for (const photo of photos) {
          const { id, media } = photo;
          database.prepare("INSERT INTO photos VALUES (?, ?, '', 0, ?)").run([id, ALBUM, encodePhoto(photo)]);
          if (media.caption)
            database.prepare('INSERT INTO search_texts VALUES (?, ?)').run([id, media.caption]);
        }
        database.exec('COMMIT');
        database.close();
      },
      openAsReleased: async () => openSqlite(file, ['']),
      close: () => removeFolder(folder),
    };
  }, 1);
});

describeWith([MONGODB], 'a catalog of format 1 in MongoDB', () => {
  let server;
  beforeAll(async () => (server = await startMongo()));
  afterAll(() => server?.stop());

  upgrade(async () => {
    const url = server.newDatabase();
    const connection = await mongoose.createConnection(url).asPromise();
    const stored = mongoose.mongo.BSON.EJSON.parse(readFileSync(join(FIXTURE, 'mongodb.json'), 'utf8'));
    for (const name of ['formats', 'albums', 'photos'])
      await connection.collection(name).insertMany(stored[name]);
    const photos = connection.collection('photos');
    await photos.createIndex({ searchText: 1 }, { sparse: true });
    return {
      database: { kind: 'mongodb', url },
      async write(records) {
        const documents = records.map(({ id, ...fields }) => ({
          _id: id,
          ...fields,
          folder: '',
          ...(fields.media.caption && { searchText: fields.media.caption }),
        }));
        await photos.deleteMany({ _id: { $in: records.map(({ id }) => id) } });
        await photos.insertMany(documents);
      },
      openAsReleased() {
        const mongo = openMongo(url, 'catalog', 1);
        return mongo.run(async () => undefined).finally(() => mongo.close());
      },
      close: () => connection.close(),
    };
  }, 2);
});
