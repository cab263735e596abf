import { DURABLE, type Mongo, openMongo, unlessDuplicate } from '../../../platform/database/mongodb.js';
import type { CatalogStore, Counter, CounterStore } from '../store.js';
import { albumStore } from './albums.js';
import { collectionStore } from './collections.js';
import { photoFinder } from './finder.js';
import { folderStore } from './folders.js';
import { indexStore } from './indexes.js';
import { declareModels, type Models } from './models.js';
import { failureStore, photoStore } from './photos.js';
import { placeholderStore } from './placeholders.js';
import { scanStore } from './scans.js';

/** Format 2 gives each photo the fields that `finder.ts` looks it up by. */
const FORMAT_VERSION = 2;

function counterStore(mongo: Mongo, { counters }: Models): CounterStore {
  async function change(
    _id: Counter,
    update: Partial<Record<'$inc' | '$max', { value: number }>>,
  ): Promise<number> {
    const options = { returnDocument: 'after', writeConcern: DURABLE } as const;
    const changed = await counters.findOneAndUpdate({ _id }, update, options).lean();
    if (changed) return changed.value;
    // Its first use. Another replica may make it at the same moment.
    await unlessDuplicate(() => counters.create({ _id, value: 0 }).then(Boolean));
    return change(_id, update);
  }

  return {
    read: (counter) => mongo.run(async () => (await counters.findById(counter).lean())?.value ?? 0),
    add: (counter, value) => mongo.run(() => change(counter, { $inc: { value } })),
    async raise(counter, value) {
      await mongo.run(() => change(counter, { $max: { value } }));
    },
  };
}

export function openMongoStore(url: string): CatalogStore {
  const mongo = openMongo(url, 'catalog', FORMAT_VERSION);
  const models = declareModels(mongo.connection);
  return {
    albums: albumStore(mongo, models),
    collections: collectionStore(mongo, models),
    photos: photoStore(mongo, models),
    finder: photoFinder(mongo, models),
    indexes: indexStore(mongo, models.indexes),
    tiles: indexStore(mongo, models.tiles),
    placeholders: placeholderStore(mongo, models),
    folders: folderStore(mongo, models),
    failures: failureStore(mongo, models),
    scans: scanStore(mongo, models),
    counters: counterStore(mongo, models),
    close: () => mongo.close(),
  };
}
