import type { Mongo } from '../../../platform/database/mongodb.js';
import type { IndexStore } from '../store.js';
import { bufferOf, type Models } from './models.js';

export function indexStore(mongo: Mongo, indexes: Models['indexes']): IndexStore {
  return {
    get: (ids) =>
      mongo.run(async () => {
        const found = await indexes.find({ _id: { $in: [...ids] } }).lean();
        return found.map(({ _id, packed, ...stamp }) => ({ ...stamp, id: _id, packed: bufferOf(packed) }));
      }),
    stamps: () =>
      mongo.run(async () => {
        const found = await indexes.find({}, { packed: 0 }).lean();
        return found.map(({ _id, revision, format }) => ({ id: _id, revision, format }));
      }),
    async put(records) {
      const writes = records.map(({ id, ...replacement }) => ({
        replaceOne: { filter: { _id: id as never }, replacement, upsert: true },
      }));
      if (writes.length > 0) await mongo.run(() => indexes.collection.bulkWrite(writes));
    },
    async remove(ids) {
      if (ids.length > 0) await mongo.run(() => indexes.deleteMany({ _id: { $in: [...ids] } }));
    },
  };
}
