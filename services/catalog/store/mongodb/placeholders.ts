import type { Mongo } from '../../../platform/database/mongodb.js';
import type { PlaceholderStore } from '../store.js';
import { bufferOf, type Models } from './models.js';

export function placeholderStore(mongo: Mongo, { placeholders }: Models): PlaceholderStore {
  return {
    get: (photoIds) =>
      mongo.run(async () => {
        const found = await placeholders.find({ _id: { $in: [...photoIds] } }).lean();
        return Buffer.concat(found.map(({ record }) => bufferOf(record)));
      }),
    async put(records) {
      const writes = records.map(({ photoId, record }) => ({
        replaceOne: { filter: { _id: photoId as never }, replacement: { record }, upsert: true },
      }));
      if (writes.length > 0) await mongo.run(() => placeholders.collection.bulkWrite(writes));
    },
  };
}
